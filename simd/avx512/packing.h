#ifndef HFL_SIMD_AVX512_PACKING_H
#define HFL_SIMD_AVX512_PACKING_H

#include "kernels/filter.h"

void hfl_install_avx512_packing(hfl_filter_kernels *kernels);

#endif
