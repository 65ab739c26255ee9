/* The plain loops of the scalar set already compile to NEON. */
#define HFL_VEC_BYTES 16
#include "simd/common/shuffle_picking.h"
#include "simd/neon/packing.h"
#include "simd/sets.h"

void hfl_install_neon_filter(hfl_filter_kernels *kernels) {
    hfl_install_neon_packing(kernels);
    install_reordering(kernels);
    install_running_sums(kernels);
}
