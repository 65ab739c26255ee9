#ifndef HFL_KERNELS_SCALAR_FILTER_H
#define HFL_KERNELS_SCALAR_FILTER_H

#include "kernels/filter.h"

/* What the vector sets leave to this one: long records, and the end of any input. The contracts are those in
 * kernels/filter.h. */
void hfl_scalar_add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride,
                           bool zigzag);
void hfl_scalar_swap_bytes(uint8_t *dst, const uint8_t *src, size_t size, unsigned width);
void hfl_scalar_widen(uint8_t *dst, const uint8_t *src, size_t count, bool big_endian);
void hfl_scalar_narrow(uint8_t *dst, const uint8_t *src, size_t count, bool big_endian);

void hfl_install_scalar_packing(hfl_filter_kernels *kernels);

#endif
