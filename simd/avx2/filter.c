#include "kernels/scalar/plane_loops.h"
#include "kernels/scalar/value_loops.h"
#include "simd/shuffle_packing.h"
#include "simd/shuffle_sums.h"

void hfl_install_avx2_filter(hfl_filter_kernels *kernels) {
    install_value_loops(kernels);
    install_shuffle_packing(kernels);
    kernels->split_planes = split_planes_in_rounds;
    kernels->join_planes = join_planes_in_rounds;
    kernels->add_deltas = add_deltas;
}
