#ifndef HFL_KERNELS_SCALAR_FILTER_H
#define HFL_KERNELS_SCALAR_FILTER_H

#include "kernels/filter.h"

/* As `add_deltas` in kernels/filter.h. The vector sets leave it long rows, and the end of any input. */
void hfl_scalar_add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                           size_t stride);

void hfl_install_scalar_packing(hfl_filter_kernels *kernels);

#endif
