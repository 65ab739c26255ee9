/* Undoes deltas, for the sets that can shuffle the bytes of a vector. The includer defines the
 * two steps that are only declared here. */
#ifndef HFL_SIMD_COMMON_RUNNING_SUMS_H
#define HFL_SIMD_COMMON_RUNNING_SUMS_H

#include "kernels/common/vec.h"
#include "kernels/scalar/filter.h"

enum {
    ROUNDS_MAX = 6 /* for 64 rows of one byte */
};

/* Byte i is bytes[sources[i]], or 0 if that source is negative. */
HFL_INLINE vec pick_bytes(vec bytes, vec sources);

/* 0, 1, 2, ... */
HFL_INLINE vec vec_places(void);

/* A row is one value of every channel, and a step takes the whole rows that fit a vector. Each round adds
 * the vector to itself 1, 2, 4, ... rows further on, which sums its rows. `carry` holds the row before the
 * step in the place of every row; one addition updates it, so steps hardly wait for each other.
 * Bytes past the last whole row are wrong until the next step overwrites them. Returns the bytes done. */
HFL_INLINE size_t add_rows_in_rounds(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                     size_t stride, unsigned rounds) {
    const size_t step = sizeof(vec) / stride * stride;
    const vec places = vec_places();
    vec columns = places;
    for (unsigned round = rounds; round-- > 0;) {
        const uint8_t distance = (uint8_t)(stride << round);
        columns -= (vec)(columns >= distance) & distance;
    }
    const vec last_row = columns + (uint8_t)(step - stride);
    vec carry = pick_bytes(load_vec(values - stride, stride, width), columns);
    size_t at = 0;
#pragma GCC unroll 2
    for (; at + sizeof(vec) <= size; at += step) {
        vec sums = undo_zigzag_vec(load_vec(deltas + at, sizeof(vec), width), width);
        HFL_UNROLL
        for (unsigned round = 0; round < rounds; round++) {
            sums = add_vec(sums, pick_bytes(sums, places - (uint8_t)(stride << round)), width);
        }
        store_vec(values + at, add_vec(carry, sums, width), sizeof(vec), width);
        carry = add_vec(carry, pick_bytes(sums, last_row), width);
    }
    return at;
}

/* One loop for each number of rounds. Rows longer than a vector are left undone. */
HFL_INLINE size_t add_short_rows(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                 size_t stride) {
    const size_t rows = sizeof(vec) / stride;
    size_t done = 0;
    HFL_UNROLL
    for (unsigned rounds = 0; rounds <= ROUNDS_MAX; rounds++) {
        if (width << rounds <= sizeof(vec) && rows > 0 && hfl_bit_width((uint32_t)rows - 1) == rounds) {
            done = add_rows_in_rounds(values, deltas, size, width, stride, rounds);
        }
    }
    return done;
}

/* As `add_deltas` in kernels/filter.h. */
static void add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride) {
    const size_t done = width == 1   ? add_short_rows(values, deltas, size, 1, stride)
                        : width == 2 ? add_short_rows(values, deltas, size, 2, stride)
                                     : add_short_rows(values, deltas, size, 4, stride);
    hfl_scalar_add_deltas(values + done, deltas + done, size - done, width, stride);
}

#endif
