/* The way out of the lane decoder. A tile has a row for each step, with a byte for each of 32 lanes. */
#ifndef HFL_SIMD_AVX2_TILE_H
#define HFL_SIMD_AVX2_TILE_H

#include "simd/avx2/table.h"

enum {
    SQUARE = 16
};

HFL_INLINE void look_up_ranks(vec256 *restrict tile, size_t rows, const lane_table *restrict table,
                              size_t table_rows) {
    for (vec256 *ranks = tile; ranks < tile + rows; ranks++) {
        vec256 places = places_in_first_row(*ranks);
        symbol_row picked = {simde_mm256_setzero_si256(), simde_mm256_setzero_si256()};
        HFL_UNROLL
        for (size_t row = 0; row < ROWS_MAX; row++) {
            if (row < table_rows) {
                picked.even = pick_also(picked.even, table->rows[row].even, places);
                picked.odd = pick_also(picked.odd, table->rows[row].odd, places);
                places = places_in_next_row(places);
            }
        }
        *ranks = pick_by_parity(picked, *ranks);
    }
}

/* Unrolled, this is a loop for each size of table. */
static HFL_NOINLINE void ranks_to_symbols(vec256 *tile, size_t rows, const lane_table *table) {
    HFL_UNROLL
    for (size_t table_rows = 1; table_rows <= ROWS_MAX; table_rows++) {
        if (table->row_count == table_rows) {
            look_up_ranks(tile, rows, table, table_rows);
        }
    }
}

/* Writes 16 rows as 16 bytes of each lane, `at` bytes into `outs`. Half the lanes at a time fit the
 * registers. */
HFL_INLINE void store_square(uint8_t *const outs[2 * SQUARE], size_t at, const vec256 rows[SQUARE]) {
    HFL_UNROLL
    for (size_t first = 0; first < SQUARE; first += 8) {
        vec256 twos[8];
        vec256 fours[8];
        vec256 eights[8];
        HFL_UNROLL
        for (size_t i = 0; i < 8; i++) {
            twos[i] = first == 0 ? simde_mm256_unpacklo_epi8(rows[2 * i], rows[2 * i + 1])
                                 : simde_mm256_unpackhi_epi8(rows[2 * i], rows[2 * i + 1]);
        }
        HFL_UNROLL
        for (size_t i = 0; i < 4; i++) {
            fours[i] = simde_mm256_unpacklo_epi16(twos[2 * i], twos[2 * i + 1]);
            fours[4 + i] = simde_mm256_unpackhi_epi16(twos[2 * i], twos[2 * i + 1]);
        }
        HFL_UNROLL
        for (size_t i = 0; i < 4; i++) {
            eights[i / 2 * 4 + i % 2] = simde_mm256_unpacklo_epi32(fours[2 * i], fours[2 * i + 1]);
            eights[i / 2 * 4 + i % 2 + 2] = simde_mm256_unpackhi_epi32(fours[2 * i], fours[2 * i + 1]);
        }
        HFL_UNROLL
        for (size_t i = 0; i < 8; i++) {
            const vec256 both = i % 2 == 0 ? simde_mm256_unpacklo_epi64(eights[i], eights[i + 1])
                                           : simde_mm256_unpackhi_epi64(eights[i - 1], eights[i]);
            simde_mm_storeu_si128(outs[first + i] + at, simde_mm256_castsi256_si128(both));
            simde_mm_storeu_si128(outs[SQUARE + first + i] + at, simde_mm256_extracti128_si256(both, 1));
        }
    }
}

#endif
