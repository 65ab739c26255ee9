/* x86 has no shifts of single bytes, and before AVX2 none that differ within a vector: products stand in. */
#ifndef HFL_SIMD_COMMON_DEPTHS_X86_BYTEWISE_H
#define HFL_SIMD_COMMON_DEPTHS_X86_BYTEWISE_H

#include "simd/common/depths/fetch.h"

HFL_INLINE vec count_ones(vec bytes) {
    static const uint8_t counts[LANE] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    return pick_in_lanes(in_every_lane(counts), bytes & 15) +
           pick_in_lanes(in_every_lane(counts), bytes >> 4);
}

HFL_INLINE vec funnel_bytes(vec low, vec high, vec shifts) {
    static const uint8_t powers[LANE] = {128, 64, 32, 16, 8, 4, 2, 1};
    const vec_u16 factors = (vec_u16)pick_in_lanes(in_every_lane(powers), shifts);
    const vec_u16 even = (((vec_u16)low & 0x00FF) | (vec_u16)high << 8) * (factors & 0x00FF);
    const vec_u16 odd = ((vec_u16)low >> 8 | ((vec_u16)high & 0xFF00)) * (factors >> 8);
    return (vec)((even >> 7 & 0x00FF) | ((odd + odd) & 0xFF00));
}

/* Joins neighbours to 16 bits, to 32 and to 64. A shift is a product with a power of two, which is kept less
 * 1 so that it fits. */
HFL_INLINE void join_bytes(uint64_t words[VEC_WORDS], uint64_t lengths[VEC_WORDS], const uint8_t *bytes,
                           vec counts) {
    static const uint8_t masks[LANE] = {0, 1, 3, 7, 15, 31, 63, 127, 255};
    const vec_u16 singles = (vec_u16)read_vec(bytes);
    const vec_u16 masks_8 = (vec_u16)pick_in_lanes(in_every_lane(masks), counts);
    const vec_u16 powers_8 = (masks_8 & 0x00FF) + 1;
    const vec_u32 pairs = (vec_u32)((singles & 0x00FF) + (singles >> 8) * powers_8);
    const vec_u32 masks_16 = (vec_u32)(powers_8 * ((masks_8 >> 8) + 1) - 1);
    const vec_u32 powers_16 = (masks_16 & 0xFFFF) + 1;
    const vec_u64 quads = (vec_u64)((pairs & 0xFFFF) + (pairs >> 16) * powers_16);
    const vec_u32 masks_32 = powers_16 * ((masks_16 >> 16) + 1) - 1;
    const vec_u64 upper = quads >> 32;
    const vec_u64 joined = (quads & UINT32_MAX) + upper +
                           (vec_u64)APPLY(simde_mm_mul_epu32, simde_mm256_mul_epu32, upper, masks_32);
    const vec sums = APPLY(simde_mm_sad_epu8, simde_mm256_sad_epu8, counts, (vec){0});
    memcpy(words, &joined, sizeof joined);
    memcpy(lengths, &sums, sizeof sums);
}

#endif
