/* Codewords by depth, depositing in vectors. */
#define HFL_VEC_BYTES 32
#define HFL_VEC_SELECTS_BITS 0
#define HFL_TABLES_ARE_NARROW 1
#include "simd/common/depths/escapes.h"
#include "simd/common/depths/x86_bytewise.h"
#include "simd/common/depths/x86_table.h"
#include "simd/sets.h"

#include "kernels/common/depths/kernels.h"

void hfl_install_avx2_depths(hfl_depth_kernels *kernels) {
    *kernels = depth_kernels;
}
