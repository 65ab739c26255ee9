#ifndef HFL_SIMD_NEON_PACKING_H
#define HFL_SIMD_NEON_PACKING_H

#include "kernels/filter.h"

void hfl_install_neon_packing(hfl_filter_kernels *kernels);

#endif
