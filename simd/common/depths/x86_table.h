/* Looks bytes up in a table of up to 256 with x86's shuffle, which takes the low four bits of an index and
 * gives 0 for a negative one.
 *
 * Each row of 16 is stored XORed with the row before. An index picks from every row up to its own and gets
 * zeros from the later ones, so the XOR of all is its own byte. A row that equals the one before is left out.
 * Indexes from 128 up are negative for the lower half of the table, and the others are for the upper. */
#ifndef HFL_SIMD_COMMON_DEPTHS_X86_TABLE_H
#define HFL_SIMD_COMMON_DEPTHS_X86_TABLE_H

#include "simd/common/depths/lanes.h"

enum {
    TABLE_ROW = LANE,
    HALF_TABLE = HFL_SYMBOLS / 2
};

typedef struct {
    vec bytes;
    vec start; /* the row's first index within its half, in every byte */
} table_row;

struct byte_table {
    table_row rows[HFL_SYMBOLS / TABLE_ROW];
    const table_row *lower_end;
    const table_row *end;
};

HFL_INLINE vec pick_in_lanes(vec bytes, vec places) {
    return APPLY(simde_mm_shuffle_epi8, simde_mm256_shuffle_epi8, bytes, places);
}

static void fill_table(byte_table *table, const uint8_t bytes[HFL_SYMBOLS], size_t entries) {
    size_t count = 0;
    for (size_t start = 0; start < entries; start += TABLE_ROW) {
        const vec before = start % HALF_TABLE == 0 ? (vec){0} : in_every_lane(bytes + start - TABLE_ROW);
        const vec change = in_every_lane(bytes + start) ^ before;
        table->rows[count] = (table_row){change, (vec){0} + (uint8_t)(start % HALF_TABLE)};
        count += start == 0 || top_bits((vec)(change != 0)) != 0;
        table->lower_end = start < HALF_TABLE ? table->rows + count : table->lower_end;
    }
    table->end = table->rows + count;
}

HFL_INLINE void pick_from_rows(vec found[BATCH], const table_row *row, const table_row *end,
                               const vec indexes[BATCH], uint8_t half) {
    for (; row != end; row++) {
        HFL_UNROLL
        for (size_t i = 0; i < BATCH; i++) {
            const vec places =
                APPLY(simde_mm_subs_epi8, simde_mm256_subs_epi8, indexes[i] ^ half, row->start);
            found[i] ^= pick_in_lanes(row->bytes, places);
        }
    }
}

HFL_INLINE void look_up(vec found[BATCH], const byte_table *table, const vec indexes[BATCH]) {
    HFL_UNROLL
    for (size_t i = 0; i < BATCH; i++) {
        found[i] = pick_in_lanes(table->rows[0].bytes, indexes[i]);
    }
    pick_from_rows(found, table->rows + 1, table->lower_end, indexes, 0);
    if (HFL_UNLIKELY(table->lower_end != table->end)) {
        pick_from_rows(found, table->lower_end, table->end, indexes, HALF_TABLE);
    }
}

#endif
