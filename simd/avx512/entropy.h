/* The entropy kernels of the avx512 set, one file each. */
#ifndef HFL_SIMD_AVX512_ENTROPY_H
#define HFL_SIMD_AVX512_ENTROPY_H

#include "kernels/entropy.h"

void hfl_avx512_histogram(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size);
void hfl_avx512_count_unseen(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size);
void hfl_avx512_pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code);
void hfl_avx512_build_table(void *memory, const uint8_t lengths[HFL_SYMBOLS], size_t lane_count,
                            size_t symbols);
bool hfl_avx512_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *table);

#endif
