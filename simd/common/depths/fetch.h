/* Fetches the bits of each byte of a plane with byte shuffles, at the place that a running count gives. */
#ifndef HFL_SIMD_COMMON_DEPTHS_FETCH_H
#define HFL_SIMD_COMMON_DEPTHS_FETCH_H

#include "kernels/common/depths/bytewise.h"
#include "simd/common/depths/lanes.h"

/* The 8 bits of `high` and `low` together from bit `shifts` of `low` on, which is below 8. */
HFL_INLINE vec funnel_bytes(vec low, vec high, vec shifts);

/* Where the bits of each byte end, from the start of its lane. */
HFL_INLINE vec prepare_fetch(vec counts) {
    return carry_sums(times(counts, EVERY_BYTE));
}

HFL_INLINE size_t fetch_bits(uint8_t *bytes, const uint8_t *bits, size_t first) {
#define LANE_OF(n)                                                                                           \
    { n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n }
    static const uint8_t phases[8][LANE] = {LANE_OF(0), LANE_OF(1), LANE_OF(2), LANE_OF(3),
                                            LANE_OF(4), LANE_OF(5), LANE_OF(6), LANE_OF(7)};
    const size_t second = first + bytes[LANE - 1];
    const size_t end = LANES == 1 ? second : second + bytes[sizeof(vec) - 1];
    const vec starts = pick_in_lanes(read_vec(bytes), vec_places() % LANE - 1) +
                       read_lanes(phases[first % 8], phases[second % 8]);
    const vec places = starts >> 3;
    const vec low = pick_in_lanes(read_lanes(bits + first / 8, bits + second / 8), places);
    const vec high = pick_in_lanes(read_lanes(bits + first / 8 + 1, bits + second / 8 + 1), places);
    write_vec(bytes, funnel_bytes(low, high, starts & 7));
    return end;
}

#endif
