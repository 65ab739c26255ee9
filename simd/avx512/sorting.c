#define HFL_VEC_BYTES 64

#include "kernels/common/chain_walk.h"
#include "simd/avx512/intrinsics.h"
#include "simd/common/shuffle_ranks.h"
#include "simd/sets.h"

HFL_INLINE void shift_far(uint8_t far[HFL_RANKS], size_t far_rank, near_ranks near) {
    const vec512 places =
        (vec512)(vec512_u64){0x0706050403020100, 0x0F0E0D0C0B0A0908, 0x1716151413121110, 0x1F1E1D1C1B1A1918,
                             0x2726252423222120, 0x2F2E2D2C2B2A2928, 0x3736353433323130, 0x3F3E3D3C3B3A3938};
    const vec512 from_below = simde_mm512_add_epi8(places, simde_mm512_set1_epi8(HFL_VEC_BYTES - 1));
    const vec512 last = simde_mm512_set1_epi8((int8_t)far_rank);
    vec512 before = simde_mm512_broadcast_i32x4(near);
    HFL_UNROLL
    for (int first = 0; first < HFL_RANKS; first += HFL_VEC_BYTES) {
        const vec512 bytes = simde_mm512_loadu_si512(far + first);
        const uint64_t moves = simde_mm512_cmple_epu8_mask(
            simde_mm512_add_epi8(places, simde_mm512_set1_epi8((int8_t)first)), last);
        const vec512 moved = simde_mm512_permutex2var_epi8(before, from_below, bytes);
        simde_mm512_storeu_si512(far + first, simde_mm512_mask_mov_epi8(bytes, moves, moved));
        before = bytes;
    }
}

HFL_INLINE size_t find_far(const uint8_t far[HFL_RANKS], uint8_t byte) {
    for (size_t first = 0;; first += HFL_VEC_BYTES) {
        const uint64_t found = simde_mm512_cmpeq_epi8_mask(simde_mm512_loadu_si512(far + first),
                                                           simde_mm512_set1_epi8((int8_t)byte));
        if (found != 0) {
            return first + (size_t)__builtin_ctzll(found);
        }
    }
}

HFL_INLINE vec_u32 gather_words(const uint32_t *words, vec_u32 indexes) {
#if HFL_AVX512_NATIVE && defined(__OPTIMIZE__)
    return (vec_u32)_mm512_i32gather_epi32((vec512)indexes, words, sizeof *words);
#else
    for (size_t lane = 0; lane < LANES; lane++) {
        indexes[lane] = words[indexes[lane]];
    }
    return indexes;
#endif
}

HFL_INLINE vec_u32 count_ones_32(vec_u32 bits) {
#if HFL_AVX512_NATIVE
    return (vec_u32)_mm512_popcnt_epi32((vec512)bits);
#else
    for (size_t lane = 0; lane < LANES; lane++) {
        bits[lane] = hfl_count_ones(bits[lane]);
    }
    return bits;
#endif
}

HFL_INLINE vec_u32 count_runs(const chain_vector *chains, const hfl_row_group *groups) {
    const vec_u32 starts = gather_words(&groups->starts, chains->groups * 2);
    const vec_u32 earlier = gather_words(&groups->starts, chains->groups * 2 + 1);
    return earlier + count_ones_32(starts << ~chains->rows % HFL_ROWS_PER_GROUP);
}

HFL_INLINE vec_u32 load_runs(const chain_vector *chains, const uint32_t *runs) {
    return gather_words(runs, chains->runs);
}

void hfl_install_avx512_sorting(hfl_sorting_kernels *kernels) {
    *kernels = (hfl_sorting_kernels){hfl_take_ranks_by_shuffles, hfl_undo_ranks_by_shuffles, hfl_walk_chains};
}
