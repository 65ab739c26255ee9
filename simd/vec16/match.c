/* The copy loop of the scalar set already compiles to moves of 16 bytes. */
#include "simd/common/match_join.h"
#include "simd/sets.h"

void hfl_install_vec16_match(hfl_match_kernels *kernels) {
    kernels->join = hfl_join_by_shuffles;
}
