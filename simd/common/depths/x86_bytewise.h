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

/* Vectors join bytes to 16 bits and those to 32, and the integer units join the rest. */
HFL_INLINE void append_bytes(bit_writer *out, vec bytes, vec counts) {
    static const uint8_t masks[LANE] = {0, 1, 3, 7, 15, 31, 63, 127, 255};
    const vec_u16 below = (vec_u16)pick_in_lanes(in_every_lane(masks), counts);
    const vec_u16 even_powers = (below & 0x00FF) + 1;
    const vec_u32 pairs = (vec_u32)(((vec_u16)bytes & 0x00FF) + ((vec_u16)bytes >> 8) * even_powers);
    const vec_u32 pair_powers = ((vec_u32)(even_powers * ((below >> 8) + 1) - 1) & 0xFFFF) + 1;
    const vec_u64 quads = (vec_u64)((pairs & 0xFFFF) + (pairs >> 16) * pair_powers);
    HFL_UNROLL
    for (size_t word = 0; word < VEC_WORDS; word++) {
        const uint64_t ends = ((vec_u64)counts)[word] * 0x0101010101010101;
        append_bits(out, (uint32_t)quads[word] | quads[word] >> 32 << (ends >> 24) % 64,
                    (size_t)(ends >> 56));
    }
}

#endif
