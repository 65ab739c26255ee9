/* The measures by which the planner finds strides and rows, as loops that compilers vectorize. A set that
 * includes this file gets them at its own vector size. */
#ifndef HFL_KERNELS_COMMON_SEARCH_LOOPS_H
#define HFL_KERNELS_COMMON_SEARCH_LOOPS_H

#include <limits.h>
#include <stdlib.h>

#include "kernels/common/vec.h"
#include "kernels/filter.h"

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

static size_t nearest_lag(const uint8_t *window, size_t first, size_t last) {
    size_t nearest = first;
    int least = INT_MAX;
    for (size_t lag = first; lag <= last; lag++) {
        const uint8_t *before = window - lag;
        int sum = 0;
        for (size_t i = 0; i < HFL_LAG_WINDOW; i++) {
            sum += abs(window[i] - before[i]);
        }
        if (HFL_UNLIKELY(sum < least)) {
            nearest = lag;
            least = sum;
        }
    }
    return nearest;
}

static inline void install_search_loops(hfl_filter_kernels *kernels) {
    kernels->roughness = roughness;
    kernels->nearest_lag = nearest_lag;
}

#endif
