/* The scalar entropy kernels. The vector sets hand the table decoder the bitstreams that are too small for
 * them. Each function keeps the contract of its namesake in kernels/entropy.h. */
#ifndef HFL_KERNELS_SCALAR_ENTROPY_H
#define HFL_KERNELS_SCALAR_ENTROPY_H

#include "kernels/entropy.h"

void hfl_scalar_count_unseen(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size);

/* The table is an hfl_multi_table, and serves any number of lanes. */
void hfl_scalar_build_table(void *memory, const uint8_t lengths[HFL_SYMBOLS], size_t lane_count,
                            size_t symbols);
bool hfl_scalar_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *memory);

#endif
