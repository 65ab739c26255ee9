/* Byte tables that live in registers. */
#ifndef HFL_SIMD_AVX512_LOOKUP_H
#define HFL_SIMD_AVX512_LOOKUP_H

#include <stdbool.h>

#include "simd/avx512/intrinsics.h"

/* Ignores the top bit of each index. */
HFL_INLINE vec512 look_up_128(const vec512 table[2], vec512 indexes) {
    return simde_mm512_permutex2var_epi8(table[0], indexes, table[1]);
}

/* Without `upper_half`, no index reaches 128, which saves two thirds of the work. */
HFL_INLINE vec512 look_up_256(const vec512 table[4], vec512 indexes, bool upper_half) {
    const vec512 lower = look_up_128(table, indexes);
    if (!upper_half) {
        return lower;
    }
    return simde_mm512_mask_blend_epi8(simde_mm512_movepi8_mask(indexes), lower, look_up_128(table + 2, indexes));
}

/* 0, 1, ... 63. */
HFL_INLINE vec512 byte_places(void) {
    return simde_mm512_set_epi64(0x3F3E3D3C3B3A3938, 0x3736353433323130, 0x2F2E2D2C2B2A2928, 0x2726252423222120,
                                 0x1F1E1D1C1B1A1918, 0x1716151413121110, 0x0F0E0D0C0B0A0908, 0x0706050403020100);
}

/* Indexes for a byte permutation of two vectors that does the same in each 128-bit lane. The arguments
 * are those of the first lane, four a 32-bit element and lowest first; 0x40 selects the second vector. */
HFL_INLINE vec512 places_in_lanes(int32_t first, int32_t second, int32_t third, int32_t fourth) {
    const vec512 lane_starts = simde_mm512_set_epi64(0x3030303030303030, 0x3030303030303030, 0x2020202020202020, 0x2020202020202020, 0x1010101010101010, 0x1010101010101010, 0, 0);
    return simde_mm512_or_si512(simde_mm512_set4_epi32(fourth, third, second, first), lane_starts);
}

#endif
