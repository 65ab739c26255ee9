/* The copy loop of the scalar set already compiles to moves of 16 bytes. */
#define HFL_VEC_BYTES 16
#include "kernels/common/match_lookup.h"
#include "simd/common/match_join.h"
#include "simd/sets.h"

HFL_INLINE vec_u32 words_at(const uint8_t *at) {
    const vec_u32 sources = positions_from(0) * 0x01010101 + 0x03020100;
    return (vec_u32)simde_mm_shuffle_epi8(simde_mm_loadu_si128((const void *)at), (simde__m128i)sources);
}

HFL_INLINE vec_u32 lesser(vec_u32 a, vec_u32 b) {
    return (vec_u32)simde_mm_min_epu32((simde__m128i)a, (simde__m128i)b);
}

HFL_INLINE unsigned differing_lanes(vec_u32 a, vec_u32 b) {
    return (unsigned)simde_mm_movemask_ps(simde_mm_castsi128_ps((simde__m128i)(a == b))) ^ 0xF;
}

void hfl_install_vec16_match(hfl_match_kernels *kernels) {
    kernels->look_up = hfl_look_up_tile;
    kernels->join = hfl_join_by_shuffles;
}
