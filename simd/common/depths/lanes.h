/* What the sets whose byte shuffles stay within lanes of 16 have in common: a vector is one or two lanes. */
#ifndef HFL_SIMD_COMMON_DEPTHS_LANES_H
#define HFL_SIMD_COMMON_DEPTHS_LANES_H

#include <simde/x86/avx2.h>

#include "kernels/common/depths/steps.h"

enum {
    LANE = 16,
    LANES = sizeof(vec) / LANE
};

#if HFL_VEC_BYTES == 32
typedef simde__m256i native;
#define BY_SIZE(narrow, wide) wide
#else
typedef simde__m128i native;
#define BY_SIZE(narrow, wide) narrow
#endif
#define APPLY(narrow, wide, a, b) ((vec)BY_SIZE(narrow, wide)((native)(a), (native)(b)))

/* A vector of one lane ignores `second`. */
HFL_INLINE vec read_lanes(const uint8_t *first, const uint8_t *second) {
    (void)second;
    return (vec)BY_SIZE(simde_mm_loadu_si128(first),
                        simde_mm256_set_m128i(simde_mm_loadu_si128(second), simde_mm_loadu_si128(first)));
}

HFL_INLINE vec in_every_lane(const uint8_t bytes[LANE]) {
    return read_lanes(bytes, bytes);
}

/* The top bit of each byte. */
HFL_INLINE uint32_t top_bits(vec bytes) {
    return (uint32_t)BY_SIZE(simde_mm_movemask_epi8, simde_mm256_movemask_epi8)((native)bytes);
}

/* A product with this sums the bytes of each 32 bits. */
static const uint32_t EVERY_BYTE = 0x01010101;

HFL_INLINE vec_u32 times(vec bytes, uint32_t factor) {
    return (vec_u32)bytes * (vec_u32)opaque((vec)((vec_u32){0} + factor));
}

/* From sums within 32 bits to sums within the lane: each byte the sum up to itself. */
HFL_INLINE vec carry_sums(vec_u32 partial) {
    static const uint8_t from_32[LANE] = {128, 128, 128, 128, 3, 3, 3, 3, 128, 128, 128, 128, 11, 11, 11, 11};
    static const uint8_t from_64[LANE] = {128, 128, 128, 128, 128, 128, 128, 128, 7, 7, 7, 7, 7, 7, 7, 7};
    const vec sums = (vec)partial + pick_in_lanes((vec)partial, in_every_lane(from_32));
    return sums + pick_in_lanes(sums, in_every_lane(from_64));
}

#endif
