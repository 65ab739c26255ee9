#define HFL_VEC_BYTES 32

#include "kernels/common/match_copy.h"
#include "simd/common/match_join.h"
#include "simd/sets.h"

void hfl_install_avx2_match(hfl_match_kernels *kernels) {
    kernels->join = hfl_join_by_shuffles;
    kernels->copy = hfl_copy_sequences;
}
