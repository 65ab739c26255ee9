/* Making the patterns of kernels/fields.h, and finding them in an index. */
#ifndef HFL_KERNELS_FIELDS_PATTERNS_H
#define HFL_KERNELS_FIELDS_PATTERNS_H

#include <string.h>

#include "kernels/fields.h"

/* Lists where the places of a text lie, from the last backwards, and returns their number. */
static inline unsigned hfl_find_places(uint8_t places[HFL_DIGITS_MAX], const uint8_t *text, size_t size) {
    unsigned count = 0;
    for (size_t i = size; i-- > 0 && count < HFL_DIGITS_MAX;) {
        if (hfl_is_digit(text[i])) {
            places[count++] = (uint8_t)i;
        }
    }
    return count;
}

/* Makes the pattern in which a value of at most HFL_PATTERN_SIZE_MAX bytes is read, and returns its slot. */
static inline size_t hfl_pattern_to_read(hfl_pattern *pattern, const uint8_t *value, size_t size) {
    memset(pattern->text, 0, sizeof pattern->text);
    memcpy(pattern->text, value, size);
    memset(pattern->picks, HFL_NO_PICK, sizeof pattern->picks);
    uint8_t places[HFL_DIGITS_MAX];
    const unsigned count = hfl_find_places(places, value, size);
    uint32_t place_mask = 0;
    for (unsigned i = 0; i < count; i++) {
        pattern->text[places[i]] = '0';
        pattern->picks[places[i] / 16U * 16 + HFL_DIGITS_MAX - 1 - i] = places[i] % 16;
        place_mask |= 1U << places[i];
    }
    uint32_t bit_2 = 0;
    for (size_t i = 0; i < size; i++) {
        bit_2 |= (uint32_t)(pattern->text[i] >> 2 & 1) << i;
    }
    return hfl_pattern_slot(place_mask, bit_2);
}

/* The lowest `hidden` digits of a number get no place. False if that leaves too few digits for the text. */
static inline bool hfl_pattern_to_print(hfl_pattern *pattern, const uint8_t *text, size_t size,
                                        unsigned hidden) {
    hfl_pattern_to_read(pattern, text, size);
    memset(pattern->picks, HFL_NO_PICK, sizeof pattern->picks);
    uint8_t places[HFL_DIGITS_MAX];
    const unsigned count = hfl_find_places(places, text, size);
    for (unsigned i = 0; i < count; i++) {
        pattern->picks[places[i]] = (uint8_t)(HFL_DIGITS_MAX - 1 - hidden - i);
    }
    return count + hidden <= HFL_DIGITS_MAX;
}

/* Adds the pattern of a value, which the index lacks. False if it is too long, or the index full. */
static inline bool hfl_add_pattern(hfl_pattern_index *index, const uint8_t *value, size_t size) {
    if (size > HFL_PATTERN_SIZE_MAX || index->count == HFL_PATTERNS_MAX) {
        return false;
    }
    size_t slot = hfl_pattern_to_read(&index->patterns[index->count], value, size);
    while (index->slots[slot] != 0) {
        slot = (slot + 1) % HFL_PATTERN_SLOTS;
    }
    index->sizes[index->count] = (uint8_t)size;
    index->traits[index->count] = 0;
    index->slots[slot] = (uint8_t)++index->count;
    return true;
}

/* The last pattern of a spelling takes the numbers that no other does. */
static inline void hfl_end_spelling(hfl_spelling *spelling) {
    const uint64_t last = (uint64_t)1 << ((spelling->count - 1) % HFL_PATTERNS_MAX);
    for (size_t family = 0; family < HFL_PATTERNS_MAX; family++) {
        spelling->in_family[family] |= last;
    }
    for (size_t trait = 0; trait < HFL_TRAITS; trait++) {
        spelling->accepting[trait] |= last;
    }
    uint64_t indifferent = spelling->in_family[0];
    for (size_t zeros = 0; zeros <= HFL_TRAIT_ZEROS_MAX; zeros++) {
        indifferent &= spelling->accepting[HFL_TRAIT_ZEROS + zeros];
    }
    spelling->is_by_length = indifferent == (last | (last - 1));
    for (size_t lead = 0; lead <= HFL_DIGITS_MAX; lead++) {
        for (size_t sign = 0; sign < 2; sign++) {
            spelling->by_length[lead][sign] = (uint8_t)__builtin_ctzll(
                spelling->accepting[HFL_TRAIT_LEAD + lead] & spelling->accepting[HFL_TRAIT_SIGN + sign]);
        }
    }
}

/* Adds the next pattern to a spelling that began as zeros. */
static inline void hfl_add_to_spelling(hfl_spelling *spelling, size_t size, unsigned family,
                                       uint32_t traits) {
    const size_t pattern = spelling->count++;
    spelling->sizes[pattern] = (uint8_t)size;
    spelling->in_family[family] |= (uint64_t)1 << pattern;
    for (unsigned trait = 0; trait < HFL_TRAITS; trait++) {
        spelling->accepting[trait] |= (uint64_t)(traits >> trait & 1) << pattern;
    }
}

#endif
