/* Each function keeps the contract of its namesake in kernels/entropy.h. */
#ifndef HFL_SIMD_AVX2_ENTROPY_H
#define HFL_SIMD_AVX2_ENTROPY_H

#include "kernels/entropy.h"

void hfl_avx2_count_unseen(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size);
void hfl_avx2_pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code);
void hfl_avx2_build_table(void *memory, const uint8_t lengths[HFL_SYMBOLS], size_t lane_count,
                          size_t symbols);
bool hfl_avx2_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *memory);

#endif
