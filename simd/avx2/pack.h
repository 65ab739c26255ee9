#ifndef HFL_SIMD_AVX2_PACK_H
#define HFL_SIMD_AVX2_PACK_H

#include "kernels/entropy.h"

/* As `pack` in kernels/entropy.h. */
void hfl_avx2_pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code);

#endif
