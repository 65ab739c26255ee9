/* Looks bytes up in a table of up to 256, although a shuffle takes only 16.
 *
 * The table is cut into rows of 32: 16 for the even indexes, and 16 for the odd. Each row is stored XORed
 * with the row before. An index picks a byte from every row up to its own, and zero from the later ones, so
 * the XOR of all that it picks is its own byte. */
#ifndef HFL_SIMD_AVX2_ROWS_H
#define HFL_SIMD_AVX2_ROWS_H

#include "simd/avx2/vectors.h"

enum {
    ROW_SIZE = 32,
    ROWS_MAX = 256 / ROW_SIZE
};

typedef struct {
    vec256 even;
    vec256 odd;
} symbol_row;

static inline void fill_rows(symbol_row *rows, const uint8_t *bytes, size_t count) {
    const vec256 by_parity = simde_mm256_set_epi64x(0x0F0D0B0907050301, 0x0E0C0A0806040200,
                                                    0x0F0D0B0907050301, 0x0E0C0A0806040200);
    vec256 previous = simde_mm256_setzero_si256();
    for (size_t i = 0; i < count; i++) {
        const vec256 row = simde_mm256_loadu_si256(bytes + i * ROW_SIZE);
        const vec256 sorted = simde_mm256_shuffle_epi8(simde_mm256_xor_si256(row, previous), by_parity);
        rows[i].even = simde_mm256_permute4x64_epi64(sorted, 0x88);
        rows[i].odd = simde_mm256_permute4x64_epi64(sorted, 0xDD);
        previous = row;
    }
}

HFL_INLINE vec256 places_in_first_row(vec256 indexes) {
    return simde_mm256_and_si256(simde_mm256_srli_epi16(indexes, 1), every_byte(0x7F));
}

HFL_INLINE vec256 places_in_next_row(vec256 places) {
    return simde_mm256_sub_epi8(places, every_byte(ROW_SIZE / 2));
}

HFL_INLINE vec256 pick_also(vec256 picked, vec256 half_row, vec256 places) {
    return pinned(simde_mm256_xor_si256(picked, simde_mm256_shuffle_epi8(half_row, places)));
}

HFL_INLINE vec256 pick_by_parity(symbol_row picked, vec256 indexes) {
    return simde_mm256_blendv_epi8(picked.even, picked.odd, simde_mm256_slli_epi16(indexes, 7));
}

#endif
