#define HFL_VEC_BYTES 32

#include "kernels/common/chain_walk.h"
#include "simd/common/shuffle_ranks.h"
#include "simd/sets.h"

typedef simde__m256i vec256;

HFL_INLINE vec256 load_far(const uint8_t *at) {
    return simde_mm256_loadu_si256((const vec256 *)at);
}

/* Text stays within the first two vectors, and other data is as likely to reach any of the eight. So there is
 * one branch, where a loop up to the rank would mostly be mispredicted. Places are compared as signed bytes.
 */
HFL_INLINE void shift_far(uint8_t far[HFL_RANKS], size_t far_rank, near_ranks near) {
    const vec256 last = simde_mm256_set1_epi8((int8_t)((int)far_rank + INT8_MIN));
    const vec256 places = simde_mm256_set_epi64x(0x1F1E1D1C1B1A1918, 0x1716151413121110, 0x0F0E0D0C0B0A0908,
                                                 0x0706050403020100);
    vec256 before = simde_mm256_broadcastsi128_si256(near);
    HFL_UNROLL
    for (int first = 0; first < HFL_RANKS; first += 32) {
        if (first == 64 && far_rank < 64) {
            break;
        }
        const vec256 bytes = load_far(far + first);
        const vec256 moved =
            simde_mm256_alignr_epi8(bytes, simde_mm256_permute2x128_si256(before, bytes, 0x21), 15);
        const vec256 stays = simde_mm256_cmpgt_epi8(
            simde_mm256_add_epi8(places, simde_mm256_set1_epi8((int8_t)(first + INT8_MIN))), last);
        simde_mm256_storeu_si256((vec256 *)(far + first), simde_mm256_blendv_epi8(moved, bytes, stays));
        before = bytes;
    }
}

HFL_INLINE size_t find_far(const uint8_t far[HFL_RANKS], uint8_t byte) {
    const vec256 wanted = simde_mm256_set1_epi8((int8_t)byte);
    for (size_t first = 0;; first += 64) {
        const uint64_t low =
            (uint32_t)simde_mm256_movemask_epi8(simde_mm256_cmpeq_epi8(load_far(far + first), wanted));
        const uint64_t high =
            (uint32_t)simde_mm256_movemask_epi8(simde_mm256_cmpeq_epi8(load_far(far + first + 32), wanted));
        if ((low | high) != 0) {
            return first + (size_t)__builtin_ctzll(high << 32 | low);
        }
    }
}

/* The gather instructions are slower than broadcast loads and blends. */
HFL_INLINE vec256 load_group(const chain_vector *chains, const hfl_row_group *groups, size_t lane) {
    return simde_mm256_set1_epi64x(
        (int64_t)hfl_load_le64((const uint8_t *)&groups[lane_of(&chains->groups, lane)]));
}

/* The groups of every other lane, from `first`. */
HFL_INLINE vec256 load_groups(const chain_vector *chains, const hfl_row_group *groups, size_t first) {
    const vec256 low = simde_mm256_blend_epi32(load_group(chains, groups, first),
                                               load_group(chains, groups, first + 2), 0x0C);
    const vec256 high = simde_mm256_blend_epi32(load_group(chains, groups, first + 4),
                                                load_group(chains, groups, first + 6), 0xC0);
    return simde_mm256_blend_epi32(low, high, 0xF0);
}

HFL_INLINE vec_u32 count_ones_32(vec_u32 bits) {
    const vec256 ones = simde_mm256_set_epi64x(0x0403030203020201, 0x0302020102010100, 0x0403030203020201,
                                               0x0302020102010100);
    const vec256 bytes =
        simde_mm256_add_epi8(simde_mm256_shuffle_epi8(ones, (vec256)(bits & 0x0F0F0F0F)),
                             simde_mm256_shuffle_epi8(ones, (vec256)(bits >> 4 & 0x0F0F0F0F)));
    return (vec_u32)simde_mm256_madd_epi16(simde_mm256_maddubs_epi16(bytes, simde_mm256_set1_epi8(1)),
                                           simde_mm256_set1_epi16(1));
}

HFL_INLINE vec_u32 count_runs(const chain_vector *chains, const hfl_row_group *groups) {
    const vec256 even = load_groups(chains, groups, 0);
    const vec256 odd = load_groups(chains, groups, 1);
    const vec_u32 starts = (vec_u32)simde_mm256_blend_epi32(even, simde_mm256_slli_epi64(odd, 32), 0xAA);
    const vec_u32 earlier = (vec_u32)simde_mm256_blend_epi32(simde_mm256_srli_epi64(even, 32), odd, 0xAA);
    return earlier + count_ones_32(starts << ~chains->rows % HFL_ROWS_PER_GROUP);
}

/* The runs of two lanes, in the even places and in the odd ones. */
HFL_INLINE vec256 load_two_runs(const chain_vector *chains, const uint32_t *runs, size_t lane) {
    return simde_mm256_blend_epi32(simde_mm256_set1_epi32((int32_t)runs[lane_of(&chains->runs, lane)]),
                                   simde_mm256_set1_epi32((int32_t)runs[lane_of(&chains->runs, lane + 1)]),
                                   0xAA);
}

HFL_INLINE vec_u32 load_runs(const chain_vector *chains, const uint32_t *runs) {
    const vec256 low =
        simde_mm256_blend_epi32(load_two_runs(chains, runs, 0), load_two_runs(chains, runs, 2), 0x0C);
    const vec256 high =
        simde_mm256_blend_epi32(load_two_runs(chains, runs, 4), load_two_runs(chains, runs, 6), 0xC0);
    return (vec_u32)simde_mm256_blend_epi32(low, high, 0xF0);
}

void hfl_install_avx2_sorting(hfl_sorting_kernels *kernels) {
    *kernels = (hfl_sorting_kernels){hfl_take_ranks_by_shuffles, hfl_undo_ranks_by_shuffles, hfl_walk_chains};
}
