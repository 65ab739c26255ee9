/* The fields kernels for the sets that have a byte shuffle. A number's text is one vector of 32 bytes, and
 * its digits one of 16. Where vectors have 16 bytes, SIMDe makes two of each wide one. */
#ifndef HFL_SIMD_COMMON_FIELDS_H
#define HFL_SIMD_COMMON_FIELDS_H

#include "base/bytes.h"
#include "kernels/common/fields_loops.h"
#include "simd/avx2/vectors.h"

enum {
    READ_STEP = 32
};

HFL_INLINE uint32_t top_bits(vec256 bytes) {
    return (uint32_t)simde_mm256_movemask_epi8(bytes);
}

static void mark_bytes(uint8_t *const marks[HFL_BYTE_SETS], const uint8_t *text, size_t size,
                       const hfl_byte_set sets[HFL_BYTE_SETS]) {
    static const uint8_t row_bits[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 1, 1, 1, 1, 1, 1, 1};
    const vec256 rows = load_in_both_halves(row_bits);
    vec256 columns[HFL_BYTE_SETS];
    uint8_t *dst[HFL_BYTE_SETS];
    for (size_t set = 0; set < HFL_BYTE_SETS; set++) {
        columns[set] = load_in_both_halves(sets[set].columns);
        dst[set] = marks[set];
    }
    for (size_t i = 0; i < size / 8; i += sizeof(uint32_t)) {
        const vec256 bytes = simde_mm256_loadu_si256(text + 8 * i);
        const vec256 high =
            simde_mm256_and_si256(simde_mm256_srli_epi16(bytes, 4), simde_mm256_set1_epi8(15));
        const vec256 row = simde_mm256_shuffle_epi8(rows, high);
        HFL_UNROLL
        for (size_t set = 0; set < HFL_BYTE_SETS; set++) {
            /* The shuffle gives an empty column for a byte that is not ASCII. */
            const vec256 member = simde_mm256_and_si256(simde_mm256_shuffle_epi8(columns[set], bytes), row);
            hfl_store_le32(dst[set] + i, top_bits(simde_mm256_cmpeq_epi8(member, row)));
        }
    }
}

/* All ones in the first `count` bytes, of at most 32. */
HFL_INLINE vec256 first_bytes(size_t count) {
    static const uint64_t edge[8] = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    return simde_mm256_loadu_si256((const uint8_t *)edge + 32 - count);
}

/* All ones in each place, and the same as a mask. `digits` is the text less '0'. */
HFL_INLINE vec256 places_of(vec256 digits, uint32_t *mask) {
    const vec256 places =
        simde_mm256_cmpeq_epi8(simde_mm256_min_epu8(digits, simde_mm256_set1_epi8(9)), digits);
    *mask = top_bits(places);
    int excess = __builtin_popcount(*mask) - HFL_DIGITS_MAX;
    if (HFL_LIKELY(excess <= 0)) {
        return places;
    }
    for (; excess > 0; excess--) {
        *mask &= *mask - 1;
    }
    return simde_mm256_andnot_si256(first_bytes((size_t)__builtin_ctz(*mask)), places);
}

/* 1 + the pattern with this text, or 0. */
HFL_INLINE size_t find_pattern(const hfl_pattern_index *index, vec256 text, size_t size, uint32_t places) {
    size_t slot = hfl_pattern_slot(places, top_bits(simde_mm256_slli_epi16(text, 5)));
    for (;; slot = (slot + 1) % HFL_PATTERN_SLOTS) {
        const size_t found = index->slots[slot];
        if (HFL_UNLIKELY(found == 0)) {
            return 0;
        }
        const vec256 known = simde_mm256_loadu_si256(index->patterns[found - 1].text);
        if (HFL_LIKELY(top_bits(simde_mm256_cmpeq_epi8(known, text)) == UINT32_MAX &&
                       index->sizes[found - 1] == size)) {
            return found;
        }
    }
}

HFL_INLINE uint32_t nonzero_digits(vec256 digits) {
    return top_bits(simde_mm256_cmpgt_epi8(digits, simde_mm256_setzero_si256()));
}

/* Returns how many values have a pattern. A column's values lie far apart, so they are fetched early. */
HFL_INLINE size_t match_patterns(uint8_t *restrict patterns, const hfl_pattern_index *index,
                                 const uint8_t *text, const hfl_slice *values, size_t count, size_t ahead) {
    for (size_t i = 0; i < count; i++) {
        const size_t size = values[i].size;
        __builtin_prefetch(text + values[i + ahead].at);
        if (HFL_UNLIKELY(size > HFL_PATTERN_SIZE_MAX)) {
            return i;
        }
        const vec256 value =
            simde_mm256_and_si256(simde_mm256_loadu_si256(text + values[i].at), first_bytes(size));
        const vec256 lowered = simde_mm256_sub_epi8(value, simde_mm256_set1_epi8('0'));
        uint32_t places;
        const vec256 digits = simde_mm256_and_si256(lowered, places_of(lowered, &places));
        const size_t found = find_pattern(index, simde_mm256_sub_epi8(value, digits), size, places);
        if (HFL_UNLIKELY(found == 0)) {
            return i;
        }
        patterns[i] = (uint8_t)(found - 1);
    }
    return count;
}

/* A value's digits, some in each half. */
HFL_INLINE vec256 pick_digits(const uint8_t *value, const hfl_pattern *pattern) {
    const vec256 lowered = simde_mm256_sub_epi8(simde_mm256_loadu_si256(value), simde_mm256_set1_epi8('0'));
    return simde_mm256_shuffle_epi8(lowered, simde_mm256_loadu_si256(pattern->picks));
}

HFL_INLINE void add_traits(uint32_t *traits, uint32_t nonzero) {
    const uint32_t seen = hfl_traits_of(nonzero);
    /* Seldom true, and a store would make the next number wait for it. */
    if (HFL_UNLIKELY((seen & ~*traits) != 0)) {
        *traits |= seen;
    }
}

/* Reads values `a` and `b`, which may be the same, one in each half. Digits join to twos, fours and eights.
 */
HFL_INLINE void read_two(uint64_t *restrict numbers, const uint8_t *patterns, hfl_pattern_index *index,
                         const uint8_t *text, const hfl_slice *values, size_t a, size_t b) {
    const vec256 first = pick_digits(text + values[a].at, &index->patterns[patterns[a]]);
    const vec256 second = pick_digits(text + values[b].at, &index->patterns[patterns[b]]);
    const vec256 digits = simde_mm256_or_si256(simde_mm256_blend_epi32(first, second, 0xF0),
                                               simde_mm256_permute2x128_si256(first, second, 0x21));
    const uint32_t nonzero = nonzero_digits(digits);
    add_traits(&index->traits[patterns[a]], nonzero);
    add_traits(&index->traits[patterns[b]], nonzero >> 16);
    const vec256 twos = simde_mm256_maddubs_epi16(digits, simde_mm256_set1_epi16(1 << 8 | 10));
    const vec256 fours = simde_mm256_madd_epi16(twos, simde_mm256_set1_epi32(1 << 16 | 100));
    const vec256 eights = simde_mm256_madd_epi16(simde_mm256_packs_epi32(fours, fours),
                                                 simde_mm256_set1_epi32(1 << 16 | 10000));
    const vec256 both =
        simde_mm256_add_epi64(simde_mm256_mul_epu32(eights, simde_mm256_set1_epi64x(HFL_EIGHT_DIGITS)),
                              simde_mm256_srli_epi64(eights, 32));
    simde_mm_storel_epi64((simde__m128i *)(void *)&numbers[a], simde_mm256_castsi256_si128(both));
    simde_mm_storel_epi64((simde__m128i *)(void *)&numbers[b], simde_mm256_extracti128_si256(both, 1));
}

/* In two short loops over a few values at a time, which overlap better than one long one. */
static size_t read_numbers(uint64_t *numbers, uint8_t *patterns, hfl_pattern_index *index,
                           const uint8_t *text, const hfl_slice *values, size_t count) {
    for (size_t done = 0; done < count; done += READ_STEP) {
        const size_t step = hfl_min(count - done, READ_STEP);
        const size_t ahead = hfl_min(count - done - step, READ_STEP);
        const size_t end = done + match_patterns(patterns + done, index, text, values + done, step, ahead);
        for (size_t i = done; i < end; i += 2) {
            read_two(numbers, patterns, index, text, values, i, hfl_min(i + 1, end - 1));
        }
        if (end < done + step) {
            return end;
        }
    }
    return count;
}

/* Turns each of four numbers below 10^8 into its eight digits. Each step divides by a multiplication, and
 * leaves the quotient in the lower half of an element and the remainder in the upper. */
HFL_INLINE vec256 digits_of(vec256 eights) {
    const vec256 high_4 =
        simde_mm256_srli_epi64(simde_mm256_mul_epu32(eights, simde_mm256_set1_epi64x(109951163)), 40);
    const vec256 low_4 =
        simde_mm256_sub_epi64(eights, simde_mm256_mul_epu32(high_4, simde_mm256_set1_epi64x(10000)));
    const vec256 fours = simde_mm256_or_si256(high_4, simde_mm256_slli_epi64(low_4, 32));
    const vec256 high_2 =
        simde_mm256_srli_epi16(simde_mm256_mulhi_epu16(fours, simde_mm256_set1_epi32(5243)), 3);
    const vec256 low_2 =
        simde_mm256_add_epi16(fours, simde_mm256_mullo_epi16(high_2, pinned(simde_mm256_set1_epi16(-100))));
    const vec256 twos = simde_mm256_or_si256(high_2, simde_mm256_slli_epi64(low_2, 16));
    const vec256 tens = simde_mm256_mulhi_epu16(twos, simde_mm256_set1_epi16(6554));
    return simde_mm256_add_epi16(simde_mm256_slli_epi16(twos, 8),
                                 simde_mm256_mullo_epi16(tens, pinned(simde_mm256_set1_epi16(1 - 10 * 256))));
}

/* Spells 16 digits for each number, in two words. Most columns have no more than the lower 8, which take half
 * the work and no division. */
HFL_INLINE void spell_digits(uint64_t *digits, const uint64_t *numbers, size_t count) {
    uint64_t all = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t sign = 0 - (numbers[i] >> 63);
        digits[HFL_PRINT_MAX + i] = (numbers[i] ^ sign) - sign;
        all |= digits[HFL_PRINT_MAX + i];
    }
    if (all < HFL_EIGHT_DIGITS) {
        for (size_t i = 0; i < count; i += 4) {
            const vec256 low = simde_mm256_permute4x64_epi64(
                digits_of(simde_mm256_loadu_si256(digits + HFL_PRINT_MAX + i)), 0xD8);
            const vec256 high = simde_mm256_setzero_si256();
            simde_mm256_storeu_si256(digits + 2 * i, simde_mm256_unpacklo_epi64(high, low));
            simde_mm256_storeu_si256(digits + 2 * i + 4, simde_mm256_unpackhi_epi64(high, low));
        }
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const uint64_t magnitude = hfl_magnitude(numbers[i]);
        digits[2 * i] = magnitude / HFL_EIGHT_DIGITS;
        digits[2 * i + 1] = magnitude % HFL_EIGHT_DIGITS;
    }
    for (size_t i = 0; i < 2 * count; i += 4) {
        simde_mm256_storeu_si256(digits + i, digits_of(simde_mm256_loadu_si256(digits + i)));
    }
}

typedef enum {
    ONE_PATTERN,
    BY_LENGTH,
    BY_TRAITS
} choosing;

HFL_INLINE void print_cells(uint8_t *restrict cells, hfl_slice *restrict slices, const uint64_t *digits,
                            const uint64_t *numbers, const uint8_t *families, size_t count,
                            const hfl_spelling *restrict spelling, choosing way) {
    for (size_t i = 0; i < count; i++) {
        const vec256 spelt = load_in_both_halves((const uint8_t *)(digits + 2 * i));
        const uint32_t nonzero = nonzero_digits(spelt);
        const size_t chosen = way == ONE_PATTERN ? 0
                              : way == BY_LENGTH
                                  ? spelling->by_length[hfl_lead_trait(nonzero)][numbers[i] >> 63]
                                  : hfl_pattern_of(spelling, numbers[i], nonzero, families, i);
        const hfl_pattern *pattern = &spelling->patterns[chosen];
        const vec256 placed = simde_mm256_shuffle_epi8(spelt, simde_mm256_loadu_si256(pattern->picks));
        simde_mm256_storeu_si256(cells + i * HFL_PATTERN_SIZE_MAX,
                                 simde_mm256_or_si256(placed, simde_mm256_loadu_si256(pattern->text)));
        slices[i].size = spelling->sizes[chosen];
    }
}

/* In short loops, which overlap better than one long one. */
static void print_numbers(uint8_t *cells, hfl_slice *slices, const uint64_t *numbers, const uint8_t *families,
                          size_t count, const hfl_spelling *spelling) {
    /* Whole vectors are spelt, and what they hold past `count` is not used. */
    _Alignas(32) uint64_t digits[2 * HFL_PRINT_MAX];
    spell_digits(digits, numbers, count);
    if (spelling->count == 1) {
        print_cells(cells, slices, digits, numbers, NULL, count, spelling, ONE_PATTERN);
    } else if (families == NULL && spelling->is_by_length) {
        print_cells(cells, slices, digits, numbers, NULL, count, spelling, BY_LENGTH);
    } else {
        print_cells(cells, slices, digits, numbers, families, count, spelling, BY_TRAITS);
    }
}

static inline void install_shuffle_fields(hfl_fields_kernels *kernels) {
    kernels->mark_bytes = mark_bytes;
    kernels->read_numbers = read_numbers;
    kernels->print_numbers = print_numbers;
    install_fields_loops(kernels);
}

#endif
