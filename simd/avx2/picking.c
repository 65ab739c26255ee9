/* Apart from the other filters because its vectors are half their size. */
#define HFL_VEC_BYTES 16
#include "simd/avx2/picking.h"
#include "simd/common/shuffle_picking.h"

void hfl_install_avx2_picking(hfl_filter_kernels *kernels) {
    install_picking(kernels);
}
