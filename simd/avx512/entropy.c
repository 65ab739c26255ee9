#include "simd/avx512/entropy.h"

#include "kernels/cost.h"
#include "simd/sets.h"

void hfl_install_avx512_entropy(hfl_entropy_kernels *kernels) {
    *kernels = (hfl_entropy_kernels){hfl_avx512_histogram, hfl_entropy_cost, hfl_avx512_pack,
                                     hfl_avx512_build_table, hfl_avx512_decode};
}
