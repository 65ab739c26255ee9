#define HFL_VEC_BYTES 16
#include "kernels/scalar/filter.h"

#include "kernels/common/plane_loops.h"
#include "kernels/common/value_loops.h"

/* Values of 1, 2 or 4 bytes. Bits above the width are dropped on storing. */
HFL_INLINE uint32_t load_sample(const uint8_t *at, unsigned width) {
    return width == 1 ? *at : width == 2 ? hfl_load_le16(at) : hfl_load_le32(at);
}

HFL_INLINE void store_sample(uint8_t *at, uint32_t value, unsigned width) {
    if (width == 1) {
        *at = (uint8_t)value;
    } else if (width == 2) {
        hfl_store_le16(at, (uint16_t)value);
    } else {
        hfl_store_le32(at, value);
    }
}

HFL_INLINE vec load_deltas(const uint8_t *at, unsigned width) {
    return undo_zigzag_vec(load_vec(at, sizeof(vec), width), width);
}

/* A row is one value of every channel. Sixteen bytes of it at a time are carried down all the rows in a
 * register. Of a shorter row they overrun into the next, which is written later; the last part of a longer
 * row overlaps the part before. Returns the bytes done. */
HFL_INLINE size_t add_rows(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                           size_t stride) {
    const size_t reach = hfl_max(stride, sizeof(vec));
    if (size < reach) {
        return 0;
    }
    const size_t done = (size - reach) / stride * stride + stride;
    for (size_t part = 0; part < stride; part += sizeof(vec)) {
        const size_t column = hfl_min(part, reach - sizeof(vec));
        vec sums = load_vec(values - stride + column, stride, width);
        for (size_t at = column; at < done; at += stride) {
            sums = add_vec(sums, load_deltas(deltas + at, width), width);
            store_vec(values + at, sums, sizeof(vec), width);
        }
    }
    return done;
}

/* With one channel the zigzag is still undone a vector at a time, but the sum is serial. */
HFL_INLINE size_t add_one_channel(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width) {
    const size_t done = size - size % sizeof(vec);
    for (size_t at = 0; at < done; at += sizeof(vec)) {
        store_vec(values + at, load_deltas(deltas + at, width), sizeof(vec), width);
    }
    uint32_t sum = load_sample(values - width, width);
    for (uint8_t *at = values; at < values + done; at += sizeof(vec)) {
        HFL_UNROLL
        for (size_t i = 0; i < sizeof(vec); i += width) {
            sum += load_sample(at + i, width);
            store_sample(at + i, sum, width);
        }
    }
    return done;
}

HFL_INLINE void add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                           size_t stride) {
    const size_t done = stride == width ? add_one_channel(values, deltas, size, width)
                                        : add_rows(values, deltas, size, width, stride);
    for (size_t at = done; at < size; at += width) {
        const uint32_t zigzag = load_sample(deltas + at, width);
        store_sample(values + at, load_sample(values + at - stride, width) + (zigzag >> 1 ^ -(zigzag & 1)),
                     width);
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
