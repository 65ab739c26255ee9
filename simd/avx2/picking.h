#ifndef HFL_SIMD_AVX2_PICKING_H
#define HFL_SIMD_AVX2_PICKING_H

#include "kernels/filter.h"

void hfl_install_avx2_picking(hfl_filter_kernels *kernels);

/* The cases of kernels/filter.h that whole vectors leave to half ones. */
void hfl_avx2_split_triples(uint8_t *const planes[], const uint8_t *src, size_t count);
void hfl_avx2_join_triples(uint8_t *dst, const uint8_t *const planes[], size_t count);
void hfl_avx2_add_any_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                             size_t stride, bool zigzag);

#endif
