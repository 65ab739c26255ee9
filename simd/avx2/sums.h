#ifndef HFL_SIMD_AVX2_SUMS_H
#define HFL_SIMD_AVX2_SUMS_H

#include "kernels/filter.h"

void hfl_install_avx2_sums(hfl_filter_kernels *kernels);

#endif
