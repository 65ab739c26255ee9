/* Undoes deltas, for the sets that can shuffle the bytes of a vector. */
#ifndef HFL_SIMD_COMMON_RUNNING_SUMS_H
#define HFL_SIMD_COMMON_RUNNING_SUMS_H

#include "kernels/scalar/filter.h"
#include "simd/common/picking.h"

enum {
    ROUNDS_MAX = 6 /* for 64 records of one byte */
};

/* A record is one value of every channel, and a step takes the whole records that fit a vector. Each round
 * adds the vector to itself 1, 2, 4, ... records further on, which sums its records. `carry` holds the record
 * before the step in the place of every record; one addition updates it, so steps hardly wait for each other.
 * Bytes past the last whole record are wrong until the next step overwrites them. Returns the bytes done. */
HFL_INLINE size_t add_records_in_rounds(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                        size_t stride, bool zigzag, unsigned rounds) {
    const size_t step = sizeof(vec) / stride * stride;
    const vec places = vec_places();
    const vec columns = vec_columns(stride);
    const vec last_record = columns + (uint8_t)(step - stride);
    vec carry = pick_bytes(load_vec(values - stride, stride, width), columns);
    size_t at = 0;
#pragma GCC unroll 2
    for (; at + sizeof(vec) <= size; at += step) {
        vec sums = load_vec(deltas + at, sizeof(vec), width);
        if (zigzag) {
            sums = undo_zigzag_vec(sums, width);
        }
        HFL_UNROLL
        for (unsigned round = 0; round < rounds; round++) {
            sums = add_vec(sums, pick_bytes(sums, places - (uint8_t)(stride << round)), width);
        }
        store_vec(values + at, add_vec(carry, sums, width), sizeof(vec), width);
        carry = add_vec(carry, pick_bytes(sums, last_record), width);
    }
    return at;
}

/* One loop for each number of rounds. Records longer than a vector are left undone. */
HFL_INLINE size_t add_short_records(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                    size_t stride, bool zigzag) {
    const size_t records = sizeof(vec) / stride;
    size_t done = 0;
    HFL_UNROLL
    for (unsigned rounds = 0; rounds <= ROUNDS_MAX; rounds++) {
        if (width << rounds <= sizeof(vec) && records > 0 && hfl_bit_width((uint32_t)records - 1) == rounds) {
            done = add_records_in_rounds(values, deltas, size, width, stride, zigzag, rounds);
        }
    }
    return done;
}

static void add_any_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride,
                           bool zigzag) {
    const size_t done = width == 1   ? add_short_records(values, deltas, size, 1, stride, zigzag)
                        : width == 2 ? add_short_records(values, deltas, size, 2, stride, zigzag)
                        : width == 4 ? add_short_records(values, deltas, size, 4, stride, zigzag)
                                     : add_short_records(values, deltas, size, 8, stride, zigzag);
    hfl_scalar_add_deltas(values + done, deltas + done, size - done, width, stride, zigzag);
}

static inline void add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                              size_t stride) {
    add_any_deltas(values, deltas, size, width, stride, true);
}

static inline void add_plain_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                    size_t stride) {
    add_any_deltas(values, deltas, size, width, stride, false);
}

static inline void install_running_sums(hfl_filter_kernels *kernels) {
    kernels->add_deltas = add_deltas;
    kernels->add_plain_deltas = add_plain_deltas;
}

#endif
