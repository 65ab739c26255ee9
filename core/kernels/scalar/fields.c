#include "kernels/common/fields_loops.h"

static void mark_bytes(uint8_t *const marks[HFL_BYTE_SETS], const uint8_t *text, size_t size,
                       const hfl_byte_set sets[HFL_BYTE_SETS]) {
    /* A byte of each word for each set, so that one sum gathers the marks of all four. */
    uint32_t memberships[UINT8_MAX + 1] = {0};
    for (unsigned set = 0; set < HFL_BYTE_SETS; set++) {
        for (unsigned byte = 0; byte <= INT8_MAX; byte++) {
            memberships[byte] |= (uint32_t)(sets[set].columns[byte % 16] >> byte / 16 & 1) << 8 * set;
        }
    }
    for (size_t i = 0; i < size / 8; i++) {
        uint32_t gathered = 0;
        HFL_UNROLL
        for (unsigned bit = 0; bit < 8; bit++) {
            gathered += memberships[text[8 * i + bit]] << bit;
        }
        HFL_UNROLL
        for (unsigned set = 0; set < HFL_BYTE_SETS; set++) {
            marks[set][i] = (uint8_t)(gathered >> 8 * set);
        }
    }
}

typedef struct {
    uint64_t number;
    uint32_t nonzero;
    uint32_t places;
    uint32_t bit_2;
} scanned;

HFL_INLINE scanned scan_value(const uint8_t *value, size_t size) {
    scanned found = {0};
    uint64_t weight = 1;
    unsigned digits_left = HFL_DIGITS_MAX;
    for (size_t i = size; i-- > 0;) {
        if (hfl_is_digit(value[i]) && digits_left > 0) {
            found.number += weight * (unsigned)(value[i] - '0');
            found.nonzero |= (uint32_t)(value[i] != '0') << --digits_left;
            found.places |= 1U << i;
            weight *= 10;
        } else {
            found.bit_2 |= (uint32_t)(value[i] >> 2 & 1) << i;
        }
    }
    return found;
}

HFL_INLINE bool has_pattern(const uint8_t *value, size_t size, uint32_t places, const hfl_pattern *pattern) {
    unsigned difference = 0;
    for (size_t i = 0; i < size; i++) {
        difference |= pattern->text[i] ^ ((places >> i & 1) != 0 ? '0' : value[i]);
    }
    return difference == 0;
}

static size_t read_numbers(uint64_t *numbers, uint8_t *patterns, hfl_pattern_index *index,
                           const uint8_t *text, const hfl_slice *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const uint8_t *value = text + values[i].at;
        const size_t size = values[i].size;
        if (size > HFL_PATTERN_SIZE_MAX) {
            return i;
        }
        const scanned found = scan_value(value, size);
        size_t slot = hfl_pattern_slot(found.places, found.bit_2);
        size_t pattern;
        do {
            if (index->slots[slot] == 0) {
                return i;
            }
            pattern = index->slots[slot] - 1U;
            slot = (slot + 1) % HFL_PATTERN_SLOTS;
        } while (index->sizes[pattern] != size ||
                 !has_pattern(value, size, found.places, &index->patterns[pattern]));
        index->traits[pattern] |= hfl_traits_of(found.nonzero);
        numbers[i] = found.number;
        patterns[i] = (uint8_t)pattern;
    }
    return count;
}

/* The digits of a number below 10^8, the first in the lowest byte. Each step divides by a multiplication. */
HFL_INLINE uint64_t eight_digits(uint32_t number) {
    const uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    const uint64_t high_2 = fours * 5243 >> 19 & UINT64_C(0x0000007F0000007F);
    const uint64_t twos = high_2 | (fours - high_2 * 100) << 16;
    const uint64_t tens = twos * 103 >> 10 & UINT64_C(0x000F000F000F000F);
    return tens | (twos - tens * 10) << 8;
}

HFL_INLINE uint32_t nonzero_digits(uint64_t digits) {
    const uint64_t ones = UINT64_MAX / UINT8_MAX;
    return (uint32_t)(((digits + 15 * ones) >> 4 & ones) * UINT64_C(0x0102040810204080) >> 56);
}

static void print_numbers(uint8_t *cells, hfl_slice *slices, const uint64_t *numbers, const uint8_t *families,
                          size_t count, const hfl_spelling *spelling) {
    uint8_t digits[HFL_NO_PICK + 1] = {0};
    for (size_t i = 0; i < count; i++, cells += HFL_PATTERN_SIZE_MAX) {
        const uint64_t magnitude = hfl_magnitude(numbers[i]);
        const uint64_t high = eight_digits((uint32_t)(magnitude / HFL_EIGHT_DIGITS));
        const uint64_t low = eight_digits((uint32_t)(magnitude % HFL_EIGHT_DIGITS));
        hfl_store_le64(digits, high);
        hfl_store_le64(digits + 8, low);
        const uint32_t nonzero = nonzero_digits(high) | nonzero_digits(low) << 8;
        const size_t chosen = hfl_pattern_of(spelling, numbers[i], nonzero, families, i);
        const hfl_pattern *pattern = &spelling->patterns[chosen];
        const size_t size = spelling->sizes[chosen];
        for (size_t k = 0; k < size; k++) {
            cells[k] = pattern->text[k] | digits[pattern->picks[k]];
        }
        slices[i].size = (uint32_t)size;
    }
}

void hfl_install_scalar_fields(hfl_fields_kernels *kernels) {
    kernels->mark_bytes = mark_bytes;
    kernels->read_numbers = read_numbers;
    kernels->print_numbers = print_numbers;
    install_fields_loops(kernels);
}
