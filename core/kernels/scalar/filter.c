#include "kernels/scalar/filter.h"
#include "kernels/scalar/plane_loops.h"
#include "kernels/scalar/row.h"
#include "kernels/scalar/value_loops.h"

HFL_INLINE uint32_t undo_zigzag(uint32_t delta) {
    return delta >> 1 ^ -(delta & 1);
}

/* A row is one value of every channel. Sixteen bytes of it at a time are carried down all the rows in a
 * register. Of a shorter row they overrun into the next, which is written later; the last part of a longer
 * row overlaps the part before. Returns the bytes done. */
HFL_INLINE size_t add_rows(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                           size_t stride) {
    const size_t reach = hfl_max(stride, sizeof(row8));
    if (size < reach) {
        return 0;
    }
    const size_t done = (size - reach) / stride * stride + stride;
    for (size_t part = 0; part < stride; part += sizeof(row8)) {
        const size_t column = hfl_min(part, reach - sizeof(row8));
        row8 sums = load_row(values - stride + column, stride);
        for (size_t at = column; at < done; at += stride) {
            sums = add_row(sums, undo_zigzag_row(load_row(deltas + at, sizeof(row8)), width), width);
            store_row(values + at, sums);
        }
    }
    return done;
}

/* With one channel only the sum is serial, so the zigzag is undone first in a loop that vectorizes. */
HFL_INLINE void add_one_channel(uint8_t *restrict values, const uint8_t *restrict deltas, size_t size,
                                unsigned width) {
    for (size_t at = 0; at < size; at += width) {
        store_sample(values + at, undo_zigzag(load_sample(deltas + at, width)), width);
    }
    uint32_t sum = load_sample(values - width, width);
    _Pragma("GCC unroll 8") for (size_t at = 0; at < size; at += width) {
        sum += load_sample(values + at, width);
        store_sample(values + at, sum, width);
    }
}

HFL_INLINE void add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                           size_t stride) {
    if (stride == width) {
        add_one_channel(values, deltas, size, width);
        return;
    }
    const size_t done = HFL_LITTLE_ENDIAN ? add_rows(values, deltas, size, width, stride) : 0;
    for (size_t at = done; at < size; at += width) {
        const uint32_t before = load_sample(values + at - stride, width);
        store_sample(values + at, before + undo_zigzag(load_sample(deltas + at, width)), width);
    }
}

void hfl_scalar_add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                           size_t stride) {
    if (width == 1) {
        add_deltas(values, deltas, size, 1, stride);
    } else if (width == 2) {
        add_deltas(values, deltas, size, 2, stride);
    } else {
        add_deltas(values, deltas, size, 4, stride);
    }
}

void hfl_install_scalar_filter(hfl_filter_kernels *kernels) {
    install_value_loops(kernels);
    kernels->split_planes = split_planes_in_rounds;
    kernels->join_planes = join_planes_in_rounds;
    kernels->add_deltas = hfl_scalar_add_deltas;
    hfl_install_scalar_packing(kernels);
}
