#include "model/fields/write/numbers.h"

#include "kernels/fields_patterns.h"
#include "model/fields/write/integers.h"

enum {
    NO_PATTERN = HFL_PATTERNS_MAX,
    SAMPLES = 64,
    /* A sample of numbers has at most one pattern in this many values, and a few to begin with. Names and
     * hexadecimal digits have more. */
    VALUES_PER_PATTERN = 2,
    PATTERNS_ALLOWED = 2,
    /* At least one value in this many is a number. */
    NUMBER_SHARE = 4,
    /* Guesses in bits. A value that is no number also costs the time to mix it in. */
    PATTERN_PRICE = 80,
    OTHER_VALUE_BITS = 10,
    CENTRE_SAMPLES = 9,
    PLAN_ROOM = 7 * 1024
};

_Static_assert(sizeof(hfl_number_plan) <= PLAN_ROOM, "the same room on any machine");

/* Returns how many values have no pattern. */
static size_t read_values(const hfl_table_writer *table, hfl_number_plan *plan, hfl_slices values) {
    size_t unmatched = 0;
    for (size_t i = 0;;) {
        i +=
            table->into->kernels->fields.read_numbers(plan->integers + i, plan->patterns + i, &plan->index,
                                                      table->text.bytes, values.slices + i, values.count - i);
        if (i == values.count) {
            return unmatched;
        }
        if (!hfl_add_pattern(&plan->index, table->text.bytes + values.slices[i].at, values.slices[i].size)) {
            plan->integers[i] = 0;
            plan->patterns[i++] = NO_PATTERN;
            unmatched++;
        }
    }
}

/* This also gives the common patterns their places in the index, before any odd lines can fill it. */
static bool sample_has_numbers(const hfl_table_writer *table, hfl_number_plan *plan, hfl_slices values) {
    hfl_slice sample[SAMPLES];
    const size_t samples = hfl_min(values.count, SAMPLES);
    for (size_t i = 0; i < samples; i++) {
        sample[i] = values.slices[hfl_scale(2 * i + 1, values.count, 2 * samples)];
    }
    const size_t unmatched = read_values(table, plan, (hfl_slices){sample, samples});
    size_t numbers = 0;
    for (size_t i = 0; i < samples; i++) {
        numbers += plan->patterns[i] != NO_PATTERN &&
                   memchr(plan->index.patterns[plan->patterns[i]].text, '0', HFL_PATTERN_SIZE_MAX) != NULL;
    }
    return numbers * NUMBER_SHARE >= samples &&
           plan->index.count + unmatched <= PATTERNS_ALLOWED + samples / VALUES_PER_PATTERN;
}

static size_t gather_integers(const hfl_number_plan *plan, size_t count) {
    uint64_t *restrict integers = plan->integers;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t factor = plan->uses[plan->patterns[i]].factor;
        integers[kept] = integers[i] * factor;
        kept += factor != 0;
    }
    return kept;
}

/* Buckets are finest near the base, which is the median unless the integers reach down to about 0. */
static uint64_t centre_of(const uint64_t *integers, size_t count) {
    int64_t sorted[CENTRE_SAMPLES];
    for (size_t i = 0; i < CENTRE_SAMPLES; i++) {
        const int64_t integer = (int64_t)integers[hfl_scale(2 * i + 1, count, 2 * (size_t)CENTRE_SAMPLES)];
        size_t place = i;
        for (; place > 0 && sorted[place - 1] > integer; place--) {
            sorted[place] = sorted[place - 1];
        }
        sorted[place] = integer;
    }
    const uint64_t median = (uint64_t)sorted[CENTRE_SAMPLES / 2];
    return hfl_magnitude(median) < (uint64_t)(sorted[CENTRE_SAMPLES - 1] - sorted[0]) ? 0 : median;
}

/* The plan holds a sample of `count` values. */
static void choose_base(hfl_table_writer *table, hfl_number_plan *plan, size_t count) {
    const uint64_t centre = centre_of(plan->integers, plan->count);
    uint64_t *residuals = hfl_borrow(table, plan->count * sizeof *residuals);
    size_t prices[2] = {0};
    for (size_t summed = 0; summed < 2 && residuals != NULL; summed++) {
        /* The step into each run of the sample says nothing, so the one before it is taken again. */
        for (size_t i = 0, value = 0; i < plan->count; value++) {
            const bool repeats = summed && i > 0 && value % HFL_SAMPLE_RUN == 0;
            residuals[i] = repeats ? residuals[i - 1]
                                   : plan->integers[i] - (summed ? plan->integers[i - (i > 0)] : centre);
            i += hfl_is_number(plan, value);
        }
        prices[summed] = hfl_price_residuals(table, residuals, plan->count, count);
    }
    plan->summed = prices[1] < prices[0];
    plan->price = prices[plan->summed];
}

/* Fills in the plan for `values`, and returns the bits that tell their families apart, and from other values.
 */
static size_t read_column(hfl_table_writer *table, hfl_number_plan *plan, hfl_slices values) {
    read_values(table, plan, values);
    uint32_t counts[HFL_SYMBOLS];
    table->into->kernels->entropy.histogram(counts, plan->patterns, values.count);
    plan->family_count = hfl_plan_spelling(plan->uses, &plan->index, counts);
    plan->count = gather_integers(plan, values.count);
    uint32_t in_family[HFL_SYMBOLS] = {0};
    for (size_t pattern = 0; pattern <= NO_PATTERN; pattern++) {
        in_family[plan->uses[pattern].factor != 0 ? plan->uses[pattern].family : NO_PATTERN] +=
            counts[pattern];
    }
    return hfl_entropy_bits(table, in_family);
}

static void make_room(hfl_table_writer *table, hfl_number_plan *plan, size_t count) {
    plan->patterns = hfl_borrow(table, count);
    plan->integers = hfl_borrow(table, count * sizeof *plan->integers);
}

hfl_number_plan *hfl_plan_numbers(hfl_table_writer *table, hfl_slices values) {
    const size_t samples = hfl_integer_samples(values.count);
    hfl_number_plan *plan = hfl_borrow(table, PLAN_ROOM);
    hfl_slice *sample = hfl_borrow(table, samples * sizeof *sample);
    if (table->failed || samples == 0) {
        return NULL;
    }
    *plan = (hfl_number_plan){0};
    make_room(table, plan, samples);
    for (size_t i = 0; i < samples; i++) {
        sample[i] = values.slices[hfl_sample_place(i, samples, values.count)];
    }
    if (table->failed || !sample_has_numbers(table, plan, (hfl_slices){sample, samples})) {
        return NULL;
    }
    const size_t family_bits = read_column(table, plan, (hfl_slices){sample, samples});
    choose_base(table, plan, values.count);
    const size_t other_bits = (samples - plan->count) * OTHER_VALUE_BITS;
    plan->price = hfl_scale(plan->price, plan->count, samples) +
                  hfl_scale(family_bits + other_bits, values.count, samples) +
                  plan->index.count * PATTERN_PRICE;
    return plan;
}

bool hfl_read_numbers(hfl_table_writer *table, hfl_number_plan *plan, hfl_slices values) {
    if (hfl_integer_samples(values.count) < values.count) {
        make_room(table, plan, values.count);
        if (!table->failed) {
            read_column(table, plan, values);
        }
    }
    return !table->failed;
}

static void write_families(hfl_table_writer *table, const hfl_number_plan *plan) {
    uint8_t *restrict families = hfl_add_stream(table, plan->count);
    for (size_t i = 0, kept = 0; families != NULL && kept < plan->count; i++) {
        families[kept] = plan->uses[plan->patterns[i]].family;
        kept += hfl_is_number(plan, i);
    }
}

void hfl_write_numbers(hfl_table_writer *table, hfl_number_plan *plan) {
    hfl_write_byte(hfl_description(table), HFL_COLUMN_NUMBERS);
    hfl_write_spelling(table, plan->uses, &plan->index);
    if (plan->family_count > 1) {
        write_families(table, plan);
    }
    uint64_t *integers = plan->integers;
    const size_t count = plan->count;
    const uint64_t base = plan->summed ? integers[0] : centre_of(integers, count);
    if (plan->summed) {
        for (size_t i = count - 1; i > 0; i--) {
            integers[i] -= integers[i - 1];
        }
        integers[0] = 0;
    } else {
        for (size_t i = 0; i < count; i++) {
            integers[i] -= base;
        }
    }
    hfl_write_residuals(table, integers, count, base, plan->summed);
}
