#define HFL_VEC_BYTES 16
#define HFL_VEC_SELECTS_BITS 0
#define HFL_TABLES_ARE_NARROW 1
#include "simd/common/depths/escapes.h"
#include "simd/common/depths/x86_bytewise.h"
#include "simd/common/depths/x86_table.h"
#include "simd/sets.h"

#include "kernels/common/depths/kernels.h"

void hfl_install_sse4(hfl_kernels *kernels) {
    hfl_install_vec16(kernels);
    kernels->depths = depth_kernels;
}
