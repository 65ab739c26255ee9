/* `entropy_cost`, with a short cut for the small samples that make up most of its calls. Their counts and
 * logarithms fit 16 bits, for which every vector unit has the products that the formula needs. */
#ifndef HFL_KERNELS_COMMON_SHORT_COST_H
#define HFL_KERNELS_COMMON_SHORT_COST_H

#include "base/compiler.h"
#include "kernels/cost.h"

HFL_INLINE uint16_t high_product(uint16_t a, uint16_t b) {
    return (uint16_t)((uint32_t)a * b >> 16);
}

/* hfl_log2_fixed, from the result of hfl_log2_straight. */
HFL_INLINE uint16_t bend(uint16_t straight) {
    const uint16_t one = 1U << HFL_LOG2_SHIFT;
    const uint16_t fraction = (uint16_t)(straight << (16 - HFL_LOG2_SHIFT));
    const uint16_t arch = high_product(fraction, (uint16_t)(one - straight % one));
    const uint16_t slope = (uint16_t)(HFL_LOG2_SLOPE - high_product(fraction, HFL_LOG2_SLOPE_FALL));
    return (uint16_t)(straight + high_product((uint16_t)(arch << (16 - HFL_LOG2_SHIFT)), slope));
}

static uint64_t hfl_portable_entropy_cost(const uint32_t counts[HFL_SYMBOLS]) {
    uint32_t total = 0;
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        total += counts[symbol];
    }
    if (total > INT16_MAX) {
        return hfl_entropy_cost(counts);
    }
    /* A count from the second half goes above one from the first, which narrows both without a shuffle. */
    const size_t half = HFL_SYMBOLS / 2;
    uint32_t packed[2][HFL_SYMBOLS / 2];
    for (size_t i = 0; i < half; i++) {
        packed[0][i] = counts[i] | counts[half + i] << 16;
        packed[1][i] = (hfl_log2_straight(counts[i]) & UINT16_MAX) | hfl_log2_straight(counts[half + i])
                                                                         << 16;
    }
    int16_t narrow[2][HFL_SYMBOLS];
    memcpy(narrow, packed, sizeof narrow);
    /* Products are signed, so the logarithms are centred on zero. */
    int32_t saved = 0;
    for (size_t i = 0; i < HFL_SYMBOLS; i++) {
        saved += narrow[0][i] * (int16_t)(bend((uint16_t)narrow[1][i]) + INT16_MIN);
    }
    const int64_t all = (int64_t)total * ((int64_t)hfl_log2_fixed(total) + INT16_MIN);
    return (uint64_t)(all - saved) >> (HFL_LOG2_SHIFT - HFL_COST_SHIFT);
}

#endif
