#ifndef HFL_SIMD_AVX2_PICKING_H
#define HFL_SIMD_AVX2_PICKING_H

#include "kernels/filter.h"

void hfl_install_avx2_picking(hfl_filter_kernels *kernels);

#endif
