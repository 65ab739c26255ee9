#ifndef HFL_KERNELS_SCALAR_RECORDS_H
#define HFL_KERNELS_SCALAR_RECORDS_H

#include "kernels/filter.h"

/* `split_planes` and `join_planes` for any width, from record `first` on. */
void hfl_scalar_split_records(uint8_t *const planes[], const uint8_t *src, size_t first, size_t count,
                              unsigned width);
void hfl_scalar_join_records(uint8_t *dst, const uint8_t *const planes[], size_t first, size_t count,
                             unsigned width);

#endif
