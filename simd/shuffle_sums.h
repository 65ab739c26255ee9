/* Running sums over few channels, for the sets whose widest byte shuffle is 16 bytes: avx2 and neon. */
#ifndef HFL_SIMD_SHUFFLE_SUMS_H
#define HFL_SIMD_SHUFFLE_SUMS_H

#include <simde/x86/ssse3.h>

#include "base/bytes.h"
#include "kernels/scalar/filter.h"
#include "kernels/scalar/row.h"

HFL_INLINE row8 shuffle_row(row8 bytes, row8 sources) {
    return (row8)simde_mm_shuffle_epi8((simde__m128i)bytes, (simde__m128i)sources);
}

/* A row is one value of every channel, and a step takes the whole rows that fit a vector. Each round adds
 * the vector to itself 1, 2, 4, ... rows further on (a negative source gives 0), which sums its rows.
 * `carry` holds the row before the step in the place of every row. Returns the bytes done. */
HFL_INLINE size_t add_short_rows(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                 size_t stride, unsigned rounds) {
    const row8 places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const size_t step = sizeof(row8) / stride * stride;
    const row8 columns = places % (uint8_t)stride;
    const row8 last_row = columns + (uint8_t)(step - stride);
    row8 carry = shuffle_row(load_row(values - stride, stride), columns);
    size_t at = 0;
    for (; at + sizeof(row8) <= size; at += step) {
        row8 sums = undo_zigzag_row(load_row(deltas + at, sizeof(row8)), width);
        HFL_UNROLL
        for (unsigned round = 0; round < rounds; round++) {
            sums = add_row(sums, shuffle_row(sums, places - (uint8_t)(stride << round)), width);
        }
        store_row(values + at, add_row(carry, sums, width));
        carry = add_row(carry, shuffle_row(sums, last_row), width);
    }
    return at;
}

HFL_INLINE size_t add_rows_if_short(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                    size_t stride) {
    if (stride <= 1) {
        return add_short_rows(values, deltas, size, width, stride, 4);
    }
    if (stride <= 3) {
        return add_short_rows(values, deltas, size, width, stride, 3);
    }
    return stride <= 8 ? add_short_rows(values, deltas, size, width, stride, 2) : 0;
}

static void add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride) {
    const size_t done = width == 1   ? add_rows_if_short(values, deltas, size, 1, stride)
                        : width == 2 ? add_rows_if_short(values, deltas, size, 2, stride)
                                     : add_rows_if_short(values, deltas, size, 4, stride);
    hfl_scalar_add_deltas(values + done, deltas + done, size - done, width, stride);
}

#endif
