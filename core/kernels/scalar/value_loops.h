/* The filters that treat each value on its own, as plain loops that compilers vectorize. A set that
 * includes this file gets them at its own vector size. Each loop is inlined once for every width. */
#ifndef HFL_KERNELS_SCALAR_VALUE_LOOPS_H
#define HFL_KERNELS_SCALAR_VALUE_LOOPS_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/filter.h"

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

HFL_INLINE void rotate_values(uint8_t *restrict dst, const uint8_t *restrict src, size_t size, unsigned width,
                              bool leftwards) {
    const unsigned left = leftwards ? 1 : 8 * width - 1;
    const unsigned right = 8 * width - left;
    for (size_t at = 0; at < size; at += width) {
        if (width == 8) {
            const uint64_t value = hfl_load_le64(src + at);
            hfl_store_le64(dst + at, value << left | value >> right);
        } else {
            const uint32_t value = load_sample(src + at, width);
            store_sample(dst + at, value << left | value >> right, width);
        }
    }
}

HFL_INLINE void rotate_any_width(uint8_t *dst, const uint8_t *src, size_t size, unsigned width,
                                 bool leftwards) {
    if (width == 2) {
        rotate_values(dst, src, size, 2, leftwards);
    } else if (width == 4) {
        rotate_values(dst, src, size, 4, leftwards);
    } else {
        rotate_values(dst, src, size, 8, leftwards);
    }
}

static void rotate_left(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    rotate_any_width(dst, src, size, width, true);
}

static void rotate_right(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    rotate_any_width(dst, src, size, width, false);
}

/* The sign is tested at the value's own width, so that vector lanes need be no wider. */
HFL_INLINE uint32_t zigzag(uint32_t delta, unsigned width) {
    const bool negative = width == 1   ? (int8_t)delta < 0
                          : width == 2 ? (int16_t)delta < 0
                                       : (int32_t)delta < 0;
    return (delta + delta) ^ (negative ? UINT32_MAX : 0);
}

HFL_INLINE void subtract_values(uint8_t *restrict deltas, const uint8_t *values, const uint8_t *before,
                                size_t size, unsigned width) {
    for (size_t at = 0; at < size; at += width) {
        const uint32_t delta = load_sample(values + at, width) - load_sample(before + at, width);
        store_sample(deltas + at, zigzag(delta, width), width);
    }
}

static void take_deltas(uint8_t *deltas, const uint8_t *values, size_t size, unsigned width, size_t stride) {
    if (width == 1) {
        subtract_values(deltas, values, values - stride, size, 1);
    } else if (width == 2) {
        subtract_values(deltas, values, values - stride, size, 2);
    } else {
        subtract_values(deltas, values, values - stride, size, 4);
    }
}

HFL_INLINE uint8_t lesser_byte(uint8_t a, uint8_t b) {
    return a < b ? a : b;
}

static unsigned roughness(const uint8_t *src, size_t lag) {
    const uint8_t *before = src - lag;
    uint16_t sum = 0;
    for (size_t i = 0; i < HFL_ROUGHNESS_SIZE; i++) {
        const uint8_t difference = (uint8_t)(src[i] - before[i]);
        const uint8_t distance = lesser_byte(difference, (uint8_t)-difference);
        const uint8_t score = (uint8_t)(8 * lesser_byte(distance, HFL_ROUGHNESS_KNEE) +
                                        lesser_byte(distance, HFL_ROUGHNESS_CAP));
        sum = (uint16_t)(sum + score);
    }
    return sum;
}

static inline void install_value_loops(hfl_filter_kernels *kernels) {
    kernels->rotate_left = rotate_left;
    kernels->rotate_right = rotate_right;
    kernels->take_deltas = take_deltas;
    kernels->roughness = roughness;
}

#endif
