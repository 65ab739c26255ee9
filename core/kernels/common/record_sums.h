/* Undoes the deltas of records that fill half a vector or more. */
#ifndef HFL_KERNELS_COMMON_RECORD_SUMS_H
#define HFL_KERNELS_COMMON_RECORD_SUMS_H

#include "kernels/common/vec.h"

HFL_INLINE vec load_deltas(const uint8_t *at, unsigned width, bool zigzag) {
    const vec deltas = load_vec(at, sizeof(vec), width);
    return zigzag ? undo_zigzag_vec(deltas, width) : deltas;
}

/* A record is one value of every channel. One vector of it at a time is carried down all the records in a
 * register. Of a shorter record it overruns into the next, which is written later; the last part of a longer
 * record overlaps the part before. Returns the bytes done. */
HFL_INLINE size_t add_records(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                              size_t stride, bool zigzag) {
    const size_t reach = hfl_max(stride, sizeof(vec));
    if (size < reach) {
        return 0;
    }
    const size_t done = (size - reach) / stride * stride + stride;
    for (size_t part = 0; part < stride; part += sizeof(vec)) {
        const size_t column = hfl_min(part, reach - sizeof(vec));
        vec sums = load_vec(values - stride + column, stride, width);
        for (size_t at = column; at < done; at += stride) {
            sums = add_vec(sums, load_deltas(deltas + at, width, zigzag), width);
            store_vec(values + at, sums, sizeof(vec), width);
        }
    }
    return done;
}

#endif
