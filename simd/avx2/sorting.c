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

void hfl_install_avx2_sorting(hfl_sorting_kernels *kernels) {
    *kernels = (hfl_sorting_kernels){hfl_take_ranks_by_shuffles, hfl_undo_ranks_by_shuffles, hfl_walk_chains};
}
