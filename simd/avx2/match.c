#define HFL_VEC_BYTES 32

#include "kernels/common/match_copy.h"
#include "kernels/common/match_lookup.h"
#include "kernels/common/match_parse.h"
#include "kernels/common/match_skim.h"
#include "simd/avx2/match_split.h"
#include "simd/common/match_join.h"
#include "simd/sets.h"

HFL_INLINE vec_u32 words_at(const uint8_t *at) {
    const vec_u32 sources = positions_from(0) * 0x01010101 + 0x03020100;
    const simde__m128i bytes = simde_mm_loadu_si128(at);
    return (vec_u32)simde_mm256_shuffle_epi8(simde_mm256_broadcastsi128_si256(bytes), (vec256)sources);
}

HFL_INLINE vec_u32 lesser(vec_u32 a, vec_u32 b) {
    return (vec_u32)simde_mm256_min_epu32((vec256)a, (vec256)b);
}

HFL_INLINE unsigned differing_lanes(vec_u32 a, vec_u32 b) {
    return (unsigned)simde_mm256_movemask_ps(simde_mm256_castsi256_ps((vec256)(a == b))) ^ 0xFF;
}

void hfl_install_avx2_match(hfl_match_kernels *kernels) {
    kernels->look_up = hfl_look_up_tile;
    kernels->parse = hfl_parse_tile;
    kernels->skim = hfl_skim;
    kernels->split = hfl_split_by_shuffles;
    kernels->join = hfl_join_by_shuffles;
    kernels->copy = hfl_copy_sequences;
}
