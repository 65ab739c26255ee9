/* The scalar set's walk already compiles to vectors of 16 bytes. */
#include "simd/common/shuffle_ranks.h"
#include "simd/sets.h"

HFL_INLINE void shift_far(uint8_t far[HFL_RANKS], size_t far_rank, near_ranks near) {
    memmove(far + 1, far, far_rank);
    far[0] = (uint8_t)simde_mm_extract_epi8(near, HFL_NEAR_RANKS - 1);
}

HFL_INLINE size_t find_far(const uint8_t far[HFL_RANKS], uint8_t byte) {
    return (size_t)((const uint8_t *)memchr(far, byte, HFL_RANKS) - far);
}

void hfl_install_vec16_sorting(hfl_sorting_kernels *kernels) {
    kernels->take_ranks = hfl_take_ranks_by_shuffles;
    kernels->undo_ranks = hfl_undo_ranks_by_shuffles;
}
