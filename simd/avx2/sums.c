/* Apart from the other filters because its vectors are half their size. */
#define HFL_VEC_BYTES 16
#include "simd/avx2/sums.h"
#include "simd/common/shuffle_sums.h"

void hfl_install_avx2_sums(hfl_filter_kernels *kernels) {
    kernels->add_deltas = add_deltas;
}
