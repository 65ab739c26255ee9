/* The plain loops of the scalar set already compile to such vectors. */
#define HFL_VEC_BYTES 16
#include "simd/common/shuffle_picking.h"
#include "simd/sets.h"

void hfl_install_vec16_filter(hfl_filter_kernels *kernels) {
    install_reordering(kernels);
    install_running_sums(kernels);
}
