/* The kernels of the fields transform. */
#include <inttypes.h>

#include "checker/checker.h"
#include "kernels/fields_patterns.h"

enum {
    TEXT,
    SLICES,
    EXPECTED,
    ACTUAL,
    EXPECTED_EXTRAS,
    ACTUAL_EXTRAS
};

enum {
    CASES = 60,
    UNITS_MAX = 8,
    VALUES_MAX = 150,
    SLICE_SIZE_MAX = 100,
    FORMS_MAX = 80,
    FAVOURITES_MAX = 20
};

static void compare_marks(checker *check) {
    const size_t size = (checker_size(check, UNITS_MAX) - 1) * HFL_MARKS_UNIT;
    const uint8_t *text = checker_filled(check, TEXT, size);
    hfl_byte_set sets[HFL_BYTE_SETS];
    checker_fill(check, (uint8_t *)sets, sizeof sets);
    const size_t part = size / 8;
    uint8_t *expected = checker_buffer(check, EXPECTED, HFL_BYTE_SETS * part);
    uint8_t *actual = checker_buffer(check, ACTUAL, HFL_BYTE_SETS * part);
    check->reference->fields.mark_bytes(
        (uint8_t *const[]){expected, expected + part, expected + 2 * part, expected + 3 * part}, text, size,
        sets);
    check->candidate->fields.mark_bytes(
        (uint8_t *const[]){actual, actual + part, actual + 2 * part, actual + 3 * part}, text, size, sets);
    checker_expect(check, memcmp(actual, expected, HFL_BYTE_SETS * part) == 0, "marking %zu bytes", size);
}

/* The same `form` gives the same pattern, unless it has more digits than places. Some are too long for one.
 */
static size_t make_value(checker *check, uint8_t *value, uint64_t form) {
    static const uint8_t others[] = {'.', '-', ' ', ':', '/', 'a', 0, '0' | 0x80};
    corpus_random random = {form};
    const size_t size = corpus_random_below(&random, form % 4 == 0 ? HFL_PATTERN_SIZE_MAX + 2 : 10);
    const size_t digits = 1 + checker_below(check, 2) * 9;
    for (size_t i = 0; i < size; i++) {
        const bool is_digit = corpus_random_below(&random, 4) != 0;
        value[i] = is_digit ? (uint8_t)('0' + checker_below(check, digits) * checker_below(check, 2))
                            : others[corpus_random_below(&random, sizeof others)];
    }
    return size;
}

static void compare_reading(checker *check) {
    const size_t count = checker_size(check, VALUES_MAX);
    const size_t forms = checker_size(check, FORMS_MAX);
    const uint64_t first_form = corpus_random_next(&check->random);
    uint8_t made[VALUES_MAX * (HFL_PATTERN_SIZE_MAX + 1)] = {0};
    hfl_slice *values =
        (hfl_slice *)(void *)guarded_place(check->regions[SLICES], count * sizeof *values, GUARD_AFTER);
    size_t size = 0;
    for (size_t i = 0; i < count; size += values[i++].size) {
        values[i] =
            (hfl_slice){(uint32_t)size,
                        (uint32_t)make_value(check, made + size, first_form + checker_below(check, forms))};
    }
    size = hfl_max(size, values[count - 1].at + HFL_PATTERN_SIZE_MAX);
    const uint8_t *text = memcpy(checker_buffer(check, TEXT, size), made, size);
    hfl_pattern_index indexes[2] = {0};
    uint64_t numbers[2][VALUES_MAX];
    uint8_t patterns[2][VALUES_MAX];
    for (size_t at = 0; at < count;) {
        const size_t read = check->reference->fields.read_numbers(numbers[0], patterns[0], &indexes[0], text,
                                                                  values + at, count - at);
        const bool agree = check->candidate->fields.read_numbers(numbers[1], patterns[1], &indexes[1], text,
                                                                 values + at, count - at) == read &&
                           memcmp(numbers[0], numbers[1], read * sizeof **numbers) == 0 &&
                           memcmp(patterns[0], patterns[1], read) == 0 &&
                           memcmp(indexes[0].traits, indexes[1].traits, sizeof indexes->traits) == 0;
        checker_expect(check, agree, "reading %zu numbers of %zu forms, from number %zu", count, forms, at);
        at += read;
        if (at < count) {
            hfl_add_pattern(&indexes[0], text + values[at].at, values[at].size);
            at += !hfl_add_pattern(&indexes[1], text + values[at].at, values[at].size);
        }
    }
}

/* Of either sign and up to `bits` bits, and often beside a power of ten. */
static uint64_t some_integer(checker *check, unsigned bits) {
    uint64_t magnitude = corpus_random_next(&check->random) >> (63 - checker_below(check, bits));
    if (checker_below(check, 3) == 0) {
        const uint64_t power = hfl_power_of_ten((unsigned)checker_below(check, 1 + bits * 3 / 10));
        magnitude = (magnitude / power * power - checker_below(check, 2)) & UINT64_MAX >> (64 - bits);
    }
    return checker_below(check, 4) == 0 ? ~magnitude : magnitude;
}

static void make_spelling(checker *check, hfl_spelling *spelling, hfl_pattern *patterns) {
    const size_t count = checker_size(check, HFL_PATTERNS_MAX);
    const bool by_length = checker_below(check, 2) == 0;
    *spelling = (hfl_spelling){.patterns = patterns};
    while (spelling->count < count) {
        uint8_t text[HFL_PATTERN_SIZE_MAX + 1];
        const size_t size =
            hfl_min(make_value(check, text, corpus_random_next(&check->random)), HFL_PATTERN_SIZE_MAX);
        if (hfl_pattern_to_print(&patterns[spelling->count], text, size,
                                 (unsigned)checker_size(check, HFL_DIGITS_MAX) - 1)) {
            const uint32_t traits = (uint32_t)corpus_random_next(&check->random);
            hfl_add_to_spelling(spelling, size, by_length ? 0 : (unsigned)checker_below(check, 3),
                                by_length ? traits | 15U << HFL_TRAIT_ZEROS : traits);
        }
    }
    hfl_end_spelling(spelling);
}

static void compare_printing(checker *check, unsigned bits) {
    hfl_spelling spelling;
    hfl_pattern patterns[HFL_PATTERNS_MAX];
    make_spelling(check, &spelling, patterns);
    const size_t count = checker_size(check, HFL_PRINT_MAX);
    uint64_t *numbers =
        (uint64_t *)(void *)guarded_place(check->regions[TEXT], count * sizeof *numbers, GUARD_AFTER);
    uint8_t *families = checker_buffer(check, SLICES, count);
    for (size_t i = 0; i < count; i++) {
        numbers[i] = some_integer(check, bits);
        families[i] = (uint8_t)(checker_below(check, 4) + HFL_PATTERNS_MAX * checker_below(check, 4));
    }
    families = checker_below(check, 2) == 0 ? families : NULL;
    hfl_slice slices[2][HFL_PRINT_MAX];
    uint8_t *expected = checker_buffer(check, EXPECTED, count * HFL_PATTERN_SIZE_MAX);
    uint8_t *actual = checker_buffer(check, ACTUAL, count * HFL_PATTERN_SIZE_MAX);
    check->reference->fields.print_numbers(expected, slices[0], numbers, families, count, &spelling);
    check->candidate->fields.print_numbers(actual, slices[1], numbers, families, count, &spelling);
    for (size_t i = 0; i < count; i++) {
        const size_t at = i * HFL_PATTERN_SIZE_MAX;
        checker_expect(check,
                       slices[0][i].size == slices[1][i].size &&
                           memcmp(actual + at, expected + at, slices[0][i].size) == 0,
                       "printing %" PRId64 ", number %zu of %zu", (int64_t)numbers[i], i, count);
    }
}

static void make_tokens(checker *check, hfl_token_index *index, hfl_token_table *table,
                        const uint64_t *integers, size_t count, unsigned bits) {
    hfl_token_code *code = &index->code;
    *index = (hfl_token_index){.code.buckets = {(unsigned)checker_below(check, HFL_PRECISION_MAX + 1),
                                                (unsigned)checker_below(check, bits)}};
    unsigned extra;
    while ((code->negative_count = (unsigned)hfl_bucket_of(UINT64_MAX >> (64 - bits), code->buckets, &extra) +
                                   1) > (HFL_TOKENS - FAVOURITES_MAX) / 2) {
        code->buckets.precision--;
    }
    for (size_t tries = checker_below(check, 2) * FAVOURITES_MAX; tries > 0; tries--) {
        const uint64_t favourite = integers[checker_below(check, count)];
        index->favourite_in[hfl_favourite_slot(favourite)] = (uint8_t)code->favourite_count;
        table->extra_bits[code->favourite_count] = 0;
        table->starts[code->favourite_count] = code->favourites[code->favourite_count] = favourite;
        code->favourite_count++;
    }
    for (unsigned token = code->favourite_count; token < HFL_TOKENS; token++) {
        table->starts[token] = hfl_bucket_start(
            (int)token - (int)(code->favourite_count + code->negative_count), code->buckets, &extra);
        table->extra_bits[token] = (uint8_t)extra;
    }
}

static void compare_tokens(checker *check, unsigned bits) {
    const size_t count = checker_size(check, VALUES_MAX);
    uint64_t integers[VALUES_MAX];
    for (size_t i = 0; i < count; i++) {
        integers[i] = some_integer(check, bits);
    }
    hfl_token_index index;
    hfl_token_table table;
    make_tokens(check, &index, &table, integers, count, bits);
    uint8_t *expected = checker_buffer(check, EXPECTED, count);
    uint8_t *expected_extras = checker_buffer(check, EXPECTED_EXTRAS, sizeof integers);
    const size_t used =
        check->reference->fields.pack_integers(expected, expected_extras, integers, count, &index);
    uint8_t *tokens = checker_buffer(check, ACTUAL, count);
    uint8_t *extras = checker_buffer(check, ACTUAL_EXTRAS, hfl_divide_up(used, 8) + 8);
    const bool agree =
        check->candidate->fields.pack_integers(tokens, extras, integers, count, &index) == used &&
        memcmp(tokens, expected, count) == 0 && memcmp(extras, expected_extras, hfl_divide_up(used, 8)) == 0;
    if (!checker_expect(check, agree, "packing %zu integers of %u bits", count, bits)) {
        return;
    }
    /* Back in two parts, of which the second is summed. */
    const size_t first = checker_below(check, count);
    uint64_t back[VALUES_MAX];
    uint64_t sum = 1;
    size_t read = check->candidate->fields.unpack_integers(back, tokens, extras, 0, first, &table, NULL);
    read = check->candidate->fields.unpack_integers(back + first, tokens + first, extras, read, count - first,
                                                    &table, &sum);
    for (size_t i = first; i < count; i++) {
        integers[i] += i == first ? 1 : integers[i - 1];
    }
    checker_expect(check,
                   read == used && sum == integers[count - 1] &&
                       memcmp(back, integers, count * sizeof *back) == 0,
                   "unpacking %zu integers of %u bits", count, bits);
}

static void compare_joining(checker *check) {
    const size_t count = checker_size(check, VALUES_MAX) - 1;
    const uint8_t *text = checker_filled(check, TEXT, SLICE_SIZE_MAX + HFL_TEXT_MARGIN);
    hfl_slice *slices =
        (hfl_slice *)(void *)guarded_place(check->regions[SLICES], count * sizeof *slices, GUARD_AFTER);
    size_t size = 0;
    for (size_t i = 0; i < count; size += slices[i++].size) {
        slices[i].size = (uint32_t)checker_size(check, SLICE_SIZE_MAX + 1) - 1;
        slices[i].at = SLICE_SIZE_MAX - slices[i].size;
    }
    uint8_t *expected = checker_buffer(check, EXPECTED, size);
    uint8_t *actual = checker_buffer(check, ACTUAL, size + HFL_TEXT_MARGIN);
    check->reference->fields.join_slices(expected, text, slices, count);
    check->candidate->fields.join_slices(actual, text, slices, count);
    checker_expect(check, memcmp(actual, expected, size) == 0, "joining %zu slices", count);
}

void check_fields(checker *check) {
    for (unsigned i = 0; i < CASES * check->effort; i++) {
        compare_marks(check);
        compare_reading(check);
        compare_printing(check, 64 - i % 48);
        compare_tokens(check, HFL_EXTRA_BITS_MAX - i % HFL_EXTRA_BITS_MAX);
        compare_joining(check);
    }
}
