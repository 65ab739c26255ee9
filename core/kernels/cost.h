/* The integer formula behind `entropy_cost`. Choices made from it are the same on every machine. */
#ifndef HFL_KERNELS_COST_H
#define HFL_KERNELS_COST_H

#include <string.h>

#include "kernels/entropy.h"

enum {
    HFL_LOG2_SHIFT = 12,
    HFL_LOG2_SLOPE = 1732,
    HFL_LOG2_SLOPE_FALL = 652
};

/* log2(count) in units of 2^-HFL_LOG2_SHIFT, as straight lines between the powers of two. A count up to 2^24
 * converts to a float exactly, which splits it into an exponent and a fraction in a way that vectorizes. */
static inline uint32_t hfl_log2_straight(uint32_t count) {
    const float exact = (float)(int32_t)count;
    uint32_t bits;
    memcpy(&bits, &exact, sizeof bits);
    return (bits >> (23 - HFL_LOG2_SHIFT)) - (127U << HFL_LOG2_SHIFT);
}

/* The same within 0.002, for counts from 1 to 2^24. The cubic bends the fraction f into log2(1 + f). */
static inline uint32_t hfl_log2_fixed(uint32_t count) {
    const uint32_t one = 1U << HFL_LOG2_SHIFT;
    const uint32_t straight = hfl_log2_straight(count);
    const uint32_t fraction = straight % one;
    const uint32_t arch = fraction * (one - fraction) >> HFL_LOG2_SHIFT;
    const uint32_t slope = HFL_LOG2_SLOPE - (HFL_LOG2_SLOPE_FALL * fraction >> HFL_LOG2_SHIFT);
    return straight + (arch * slope >> HFL_LOG2_SHIFT);
}

/* total * log2(total) - sum(count * log2(count)); a count of 0 multiplies its logarithm away. */
static inline uint64_t hfl_entropy_cost(const uint32_t counts[HFL_SYMBOLS]) {
    uint32_t total = 0;
    uint64_t saved = 0;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        total += counts[symbol];
        saved += (uint64_t)counts[symbol] * hfl_log2_fixed(counts[symbol]);
    }
    return ((uint64_t)total * hfl_log2_fixed(total) - saved) >> (HFL_LOG2_SHIFT - HFL_COST_SHIFT);
}

#endif
