#include "model/fields/write/spelling.h"

#include "kernels/fields_patterns.h"

enum {
    LEAD_TRAITS = (1 << HFL_TRAIT_ZEROS) - 1,
    ZEROS_TRAITS = (1 << HFL_TRAIT_SIGN) - (1 << HFL_TRAIT_ZEROS),
    SIGN_TRAITS = 3 << HFL_TRAIT_SIGN,
    /* Only patterns with this share of the values have a say in the scale. */
    COMMON_SHARE = 64,
    THOUSANDS_DIGITS = 3
};

typedef struct {
    unsigned places;
    unsigned last_run; /* of places */
    uint8_t point;     /* the character before that run, if a digit precedes it and it occurs only there */
    bool negative;
} reading;

static reading read_pattern(const uint8_t *text, size_t size) {
    uint8_t places[HFL_DIGITS_MAX];
    reading pattern = {.places = hfl_find_places(places, text, size), .last_run = 1};
    if (pattern.places == 0) {
        return pattern;
    }
    while (pattern.last_run < pattern.places && places[pattern.last_run] + pattern.last_run == places[0]) {
        pattern.last_run++;
    }
    const uint8_t *point = text + places[0] - pattern.last_run;
    if (pattern.last_run < pattern.places && hfl_is_digit(point[-1]) && memchr(text, *point, size) == point) {
        pattern.point = *point;
    }
    const size_t first = places[pattern.places - 1];
    pattern.negative = first > 0 && text[first - 1] == '-';
    return pattern;
}

static unsigned fraction_of(const reading *pattern, bool decimal_comma) {
    return pattern->point == '.' || (pattern->point == ',' && decimal_comma) ? pattern->last_run : 0;
}

/* Brings decimals to one scale, if their digits then still fit. */
static void align(hfl_pattern_use *uses, const reading *patterns, const uint32_t *counts, size_t count) {
    bool decimal_comma = false;
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        decimal_comma |= patterns[i].point == ',' && patterns[i].last_run != THOUSANDS_DIGITS;
        total += counts[i];
    }
    size_t scale = 0;
    size_t whole = 0;
    for (size_t i = 0; i < count; i++) {
        if (counts[i] > total / COMMON_SHARE) {
            scale = hfl_max(scale, fraction_of(&patterns[i], decimal_comma));
            whole = hfl_max(whole, patterns[i].places - fraction_of(&patterns[i], decimal_comma));
        }
    }
    for (size_t i = 0; i < count; i++) {
        const size_t hidden = scale - hfl_min(scale, fraction_of(&patterns[i], decimal_comma));
        const bool fits = hfl_max(whole + scale, patterns[i].places + hidden) <= HFL_DIGITS_MAX;
        uses[i].hidden = fits ? (uint8_t)hidden : 0;
    }
}

/* The traits of the integers, from those of the digits that were read. */
static uint32_t scale_traits(uint32_t read, unsigned hidden, bool negative) {
    const uint32_t zero = read & 1U << (HFL_TRAIT_LEAD + HFL_DIGITS_MAX);
    const uint32_t leads = (read & LEAD_TRAITS) - zero;
    uint32_t traits = zero | leads >> hidden;
    for (unsigned zeros = 0; zeros <= HFL_TRAIT_ZEROS_MAX; zeros++) {
        const uint32_t seen = read >> (HFL_TRAIT_ZEROS + zeros) & 1;
        traits |= seen << (HFL_TRAIT_ZEROS + hfl_min(zeros + hidden, HFL_TRAIT_ZEROS_MAX));
    }
    return traits | (uint32_t)(!negative || zero != 0) << HFL_TRAIT_SIGN |
           (uint32_t)(negative && leads != 0) << (HFL_TRAIT_SIGN + 1);
}

static bool could_be_confused(uint32_t a, uint32_t b) {
    return (a & b & LEAD_TRAITS) != 0 && (a & b & ZEROS_TRAITS) != 0 && (a & b & SIGN_TRAITS) != 0;
}

/* If length and sign tell all patterns apart, they accept any trailing zeros. Numbers then print faster. */
static void disregard_zeros(hfl_pattern_use *uses, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < i; k++) {
            if (could_be_confused(uses[i].traits | ZEROS_TRAITS, uses[k].traits | ZEROS_TRAITS)) {
                return;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        uses[i].traits |= ZEROS_TRAITS;
    }
}

/* From the commonest down, each pattern joins the first family in which its numbers tell it from the others.
 */
static size_t form_families(hfl_pattern_use *uses, const uint32_t *counts, size_t count) {
    uint64_t placed = 0;
    size_t families = 1;
    for (size_t round = 0; round < count; round++) {
        size_t next = (size_t)__builtin_ctzll(~placed);
        for (size_t i = next; i < count; i++) {
            next = (placed >> i & 1) == 0 && counts[i] > counts[next] ? i : next;
        }
        uint64_t barred = 0;
        for (size_t i = 0; i < count; i++) {
            const bool is_rival =
                (placed >> i & 1) != 0 && could_be_confused(uses[i].traits, uses[next].traits);
            barred |= is_rival ? (uint64_t)1 << uses[i].family : 0;
        }
        uses[next].family = (uint8_t)__builtin_ctzll(~barred);
        families = hfl_max(families, uses[next].family + 1U);
        placed |= (uint64_t)1 << next;
    }
    return families;
}

size_t hfl_plan_spelling(hfl_pattern_use uses[HFL_PATTERNS_MAX], const hfl_pattern_index *index,
                         const uint32_t *counts) {
    reading patterns[HFL_PATTERNS_MAX];
    for (size_t i = 0; i < index->count; i++) {
        patterns[i] = read_pattern(index->patterns[i].text, index->sizes[i]);
    }
    align(uses, patterns, counts, index->count);
    for (size_t i = 0; i < index->count; i++) {
        const uint64_t power = patterns[i].places == 0 ? 0 : hfl_power_of_ten(uses[i].hidden);
        uses[i].factor = patterns[i].negative ? 0 - power : power;
        uses[i].traits =
            power == 0 ? 0 : scale_traits(index->traits[i], uses[i].hidden, patterns[i].negative);
    }
    disregard_zeros(uses, index->count);
    return form_families(uses, counts, index->count);
}

void hfl_write_spelling(hfl_table_writer *table, const hfl_pattern_use *uses,
                        const hfl_pattern_index *index) {
    hfl_writer *description = hfl_description(table);
    unsigned count = 0;
    for (size_t i = 0; i < index->count; i++) {
        count += uses[i].factor != 0;
    }
    hfl_write_byte(description, count);
    hfl_weigh(table, (size_t)count * HFL_PATTERN_WEIGHT);
    for (size_t i = 0; i < index->count; i++) {
        if (uses[i].factor != 0) {
            hfl_write_byte(description, index->sizes[i]);
            hfl_write_bytes(description, index->patterns[i].text, index->sizes[i]);
            hfl_write_byte(description, uses[i].hidden);
            hfl_write_byte(description, uses[i].family);
            hfl_write_varint(description, uses[i].traits);
        }
    }
}
