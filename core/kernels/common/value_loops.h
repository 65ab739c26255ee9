/* The filters that treat each value on its own. A set that includes this file gets them at its own vector
 * size. Each loop is inlined once for every width. */
#ifndef HFL_KERNELS_COMMON_VALUE_LOOPS_H
#define HFL_KERNELS_COMMON_VALUE_LOOPS_H

#include "kernels/common/vec.h"
#include "kernels/filter.h"

typedef enum {
    STEP_ROTATE_LEFT,
    STEP_ROTATE_RIGHT,
    STEP_TAKE_DELTAS
} value_step;

/* Up to one vector. */
HFL_INLINE void map_vector(uint8_t *dst, const uint8_t *src, size_t size, unsigned width, value_step step,
                           size_t stride) {
    const vec values = load_vec(src, size, width);
    const vec mapped =
        step == STEP_TAKE_DELTAS
            ? zigzag_vec(subtract_vec(values, load_vec(src - stride, size, width), width), width)
            : rotate_vec(values, step == STEP_ROTATE_LEFT ? 1 : 8 * width - 1, width);
    store_vec(dst, mapped, size, width);
}

/* The last vector overlaps the one before, so only the shortest input needs a partial one. */
HFL_INLINE void map_values(uint8_t *dst, const uint8_t *src, size_t size, unsigned width, value_step step,
                           size_t stride) {
    if (size < sizeof(vec)) {
        map_vector(dst, src, size, width, step, stride);
        return;
    }
    const size_t last = size - sizeof(vec);
    for (size_t at = 0; at < last; at += sizeof(vec)) {
        map_vector(dst + at, src + at, sizeof(vec), width, step, stride);
    }
    map_vector(dst + last, src + last, sizeof(vec), width, step, stride);
}

HFL_INLINE void rotate_values(uint8_t *dst, const uint8_t *src, size_t size, unsigned width,
                              value_step step) {
    if (width == 2) {
        map_values(dst, src, size, 2, step, 0);
    } else if (width == 4) {
        map_values(dst, src, size, 4, step, 0);
    } else {
        map_values(dst, src, size, 8, step, 0);
    }
}

static void rotate_left(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    rotate_values(dst, src, size, width, STEP_ROTATE_LEFT);
}

static void rotate_right(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    rotate_values(dst, src, size, width, STEP_ROTATE_RIGHT);
}

static void take_deltas(uint8_t *deltas, const uint8_t *values, size_t size, unsigned width, size_t stride) {
    if (width == 1) {
        map_values(deltas, values, size, 1, STEP_TAKE_DELTAS, stride);
    } else if (width == 2) {
        map_values(deltas, values, size, 2, STEP_TAKE_DELTAS, stride);
    } else {
        map_values(deltas, values, size, 4, STEP_TAKE_DELTAS, stride);
    }
}

HFL_INLINE uint8_t lesser_byte(uint8_t a, uint8_t b) {
    return a < b ? a : b;
}

/* The vector extension has no minimum, but compilers find it in a loop that works on bytes alone. */
static unsigned roughness(const uint8_t *src, size_t lag) {
    const uint8_t *before = src - lag;
    _Alignas(vec) uint8_t scores[HFL_ROUGHNESS_SIZE];
    for (size_t i = 0; i < HFL_ROUGHNESS_SIZE; i++) {
        const uint8_t distance = lesser_byte((uint8_t)(src[i] - before[i]), (uint8_t)(before[i] - src[i]));
        scores[i] = (uint8_t)(8 * lesser_byte(distance, HFL_ROUGHNESS_KNEE) +
                              lesser_byte(distance, HFL_ROUGHNESS_CAP));
    }
    /* Two scores fit a byte, and all of them fit 16 bits. */
    vec_u16 sums = {0};
    for (size_t at = 0; at < HFL_ROUGHNESS_SIZE; at += 2 * sizeof(vec)) {
        const vec_u16 two = (vec_u16)(load_vec(scores + at, sizeof(vec), 1) +
                                      load_vec(scores + at + sizeof(vec), sizeof(vec), 1));
        sums += (two & 0xFF) + (two >> 8);
    }
    uint64_t four_sums = 0;
    for (size_t i = 0; i < sizeof(vec) / sizeof four_sums; i++) {
        four_sums += ((vec_u64)sums)[i];
    }
    return (unsigned)(four_sums * UINT64_C(0x0001000100010001) >> 48);
}

static inline void install_value_loops(hfl_filter_kernels *kernels) {
    kernels->rotate_left = rotate_left;
    kernels->rotate_right = rotate_right;
    kernels->take_deltas = take_deltas;
    kernels->roughness = roughness;
}

#endif
