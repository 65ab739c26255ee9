/* Counts bytes two to an increment, as if none had its high bit set.
 *
 * The order within a pair does not matter, so the table is a triangle, half as much to clear and to sum as
 * a square. The larger byte picks the row, and the smaller the column. Seven zeros end each row, for vectors
 * to run into. */
#ifndef HFL_KERNELS_COMMON_PAIR_TABLE_H
#define HFL_KERNELS_COMMON_PAIR_TABLE_H

#include "kernels/common/vec.h"

enum {
    ASCII = 128,
    PAIRS_AT_ONCE = 16,
    PAIRED_BYTES = 2 * PAIRS_AT_ONCE
};

_Static_assert(VEC_U32_COUNT <= 8, "a vector ends within the zeros");

#define TWICE_ROW_START(row) ((row) * ((row) + 15))
#define ROW_START(row) (TWICE_ROW_START(row) / 2)

typedef struct {
    _Alignas(64) uint32_t counters[ROW_START(ASCII)];
} pair_table;

/* Finds the counter of each pair. Every step fits 16 bits, so that a vector takes many. */
HFL_INLINE void place_pairs(uint16_t *restrict places, const uint8_t *restrict src) {
    HFL_NO_UNROLL
    for (size_t i = 0; i < PAIRS_AT_ONCE; i++) {
        const uint16_t pair = hfl_load_le16(src + 2 * i);
        const int16_t first = (int16_t)(pair & 0x7F);
        const int16_t second = (int16_t)(pair >> 8 & 0x7F);
        const int16_t row = (int16_t)(first > second ? first : second);
        const int16_t column = (int16_t)(first < second ? first : second);
        places[i] = (uint16_t)((uint16_t)TWICE_ROW_START(row) / 2 + column);
    }
}

HFL_INLINE void count_pairs(pair_table *table, const uint16_t places[PAIRS_AT_ONCE]) {
    HFL_UNROLL
    for (size_t i = 0; i < PAIRS_AT_ONCE; i += 2) {
        uint32_t two_places;
        memcpy(&two_places, places + i, sizeof two_places);
        table->counters[two_places & UINT16_MAX]++;
        table->counters[two_places >> 16]++;
    }
}

HFL_INLINE uint32_t sum_of_counters(const vec_u32 *vector) {
    uint32_t counters[VEC_U32_COUNT];
    memcpy(counters, vector, sizeof counters);
    uint32_t sum = 0;
    for (size_t i = 0; i < VEC_U32_COUNT; i++) {
        sum += counters[i];
    }
    return sum;
}

/* A byte's count is the sum of its row and its column. */
static void add_pairs(uint32_t counts[ASCII], const pair_table *table) {
    vec_u32 columns[ASCII / VEC_U32_COUNT] = {{0}};
    for (size_t top = 0; top < ASCII; top += VEC_U32_COUNT) {
        vec_u32 rows[VEC_U32_COUNT] = {{0}};
        for (size_t left = 0; left <= top; left += VEC_U32_COUNT) {
            vec_u32 sums = columns[left / VEC_U32_COUNT];
            HFL_UNROLL
            for (size_t i = 0; i < VEC_U32_COUNT; i++) {
                const vec_u32 counters = load_vec_u32(table->counters + ROW_START(top + i) + left);
                rows[i] += counters;
                sums += counters;
            }
            columns[left / VEC_U32_COUNT] = sums;
        }
        HFL_UNROLL
        for (size_t i = 0; i < VEC_U32_COUNT; i++) {
            counts[top + i] += sum_of_counters(&rows[i]);
        }
    }
    uint32_t column_sums[ASCII];
    memcpy(column_sums, columns, sizeof column_sums);
    for (size_t column = 0; column < ASCII; column++) {
        counts[column] += column_sums[column];
    }
}

#endif
