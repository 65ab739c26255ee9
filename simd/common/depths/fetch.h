/* Fetches the bits of each byte of a plane with byte shuffles, at the place that a running count gives. */
#ifndef HFL_SIMD_COMMON_DEPTHS_FETCH_H
#define HFL_SIMD_COMMON_DEPTHS_FETCH_H

#include "kernels/common/depths/bytewise.h"
#include "simd/common/depths/lanes.h"

/* The 8 bits of `high` and `low` together from bit `shifts` of `low` on, which is below 8. */
HFL_INLINE vec funnel_bytes(vec low, vec high, vec shifts);

HFL_INLINE size_t fetch_bits(uint8_t *bytes, const uint8_t *bits, size_t first, vec counts) {
    const vec ends = carry_sums((vec_u32)counts * opaque(EVERY_BYTE));
    const size_t second = first + ends[LANE - 1];
    const vec in_second = (vec)(vec_places() >= LANE);
    const vec phases = (((vec){0} + (uint8_t)first) + (((vec){0} + ends[LANE - 1]) & in_second)) & 7;
    const vec starts = ends - counts + phases;
    const vec places = starts >> 3;
    const vec low = pick_in_lanes(read_lanes(bits + first / 8, bits + second / 8), places);
    const vec high = pick_in_lanes(read_lanes(bits + first / 8 + 1, bits + second / 8 + 1), places);
    write_vec(bytes, funnel_bytes(low, high, starts & 7));
    return LANES == 1 ? second : second + ends[sizeof(vec) - 1];
}

#endif
