/* Square transpositions: element j of in[i] becomes element i of out[j]. */
#ifndef HFL_SIMD_AVX512_TRANSPOSE_H
#define HFL_SIMD_AVX512_TRANSPOSE_H

#include "simd/avx512/intrinsics.h"

/* The elements are the four 128-bit lanes. */
HFL_INLINE void transpose_lanes(vec512 out[4], const vec512 in[4]) {
    const vec512 low_01 = simde_mm512_shuffle_i32x4(in[0], in[1], 0x44);
    const vec512 high_01 = simde_mm512_shuffle_i32x4(in[0], in[1], 0xEE);
    const vec512 low_23 = simde_mm512_shuffle_i32x4(in[2], in[3], 0x44);
    const vec512 high_23 = simde_mm512_shuffle_i32x4(in[2], in[3], 0xEE);
    out[0] = simde_mm512_shuffle_i32x4(low_01, low_23, 0x88);
    out[1] = simde_mm512_shuffle_i32x4(low_01, low_23, 0xDD);
    out[2] = simde_mm512_shuffle_i32x4(high_01, high_23, 0x88);
    out[3] = simde_mm512_shuffle_i32x4(high_01, high_23, 0xDD);
}

/* The elements are 32 bits wide, and each 128-bit lane is transposed on its own. */
HFL_INLINE void transpose_32_in_lanes(vec512 out[4], const vec512 in[4]) {
    const vec512 low_01 = unpack_low_32(in[0], in[1]);
    const vec512 high_01 = simde_mm512_unpackhi_epi32(in[0], in[1]);
    const vec512 low_23 = unpack_low_32(in[2], in[3]);
    const vec512 high_23 = simde_mm512_unpackhi_epi32(in[2], in[3]);
    out[0] = unpack_low_64(low_01, low_23);
    out[1] = simde_mm512_unpackhi_epi64(low_01, low_23);
    out[2] = unpack_low_64(high_01, high_23);
    out[3] = simde_mm512_unpackhi_epi64(high_01, high_23);
}

/* The elements are bytes, and each 128-bit lane is transposed on its own. */
HFL_INLINE void transpose_8_in_lanes(vec512 out[16], const vec512 in[16]) {
    vec512 quads[4][4];
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        const vec512 low_01 = simde_mm512_unpacklo_epi8(in[4 * i], in[4 * i + 1]);
        const vec512 high_01 = simde_mm512_unpackhi_epi8(in[4 * i], in[4 * i + 1]);
        const vec512 low_23 = simde_mm512_unpacklo_epi8(in[4 * i + 2], in[4 * i + 3]);
        const vec512 high_23 = simde_mm512_unpackhi_epi8(in[4 * i + 2], in[4 * i + 3]);
        quads[0][i] = simde_mm512_unpacklo_epi16(low_01, low_23);
        quads[1][i] = simde_mm512_unpackhi_epi16(low_01, low_23);
        quads[2][i] = simde_mm512_unpacklo_epi16(high_01, high_23);
        quads[3][i] = simde_mm512_unpackhi_epi16(high_01, high_23);
    }
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        transpose_32_in_lanes(out + 4 * i, quads[i]);
    }
}

#endif
