/* The portable entropy kernels, for the vector sets to hand over what they do no faster.
 * Each keeps the contract of its namesake in kernels/entropy.h. */
#ifndef HFL_KERNELS_SCALAR_ENTROPY_H
#define HFL_KERNELS_SCALAR_ENTROPY_H

#include "kernels/entropy.h"

void hfl_scalar_histogram(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size);
void hfl_scalar_pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code);

/* The table is an hfl_multi_table, and serves any number of lanes. */
void hfl_scalar_build_table(void *memory, const uint8_t lengths[HFL_SYMBOLS], size_t lane_count,
                            size_t symbols);
bool hfl_scalar_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *memory);

#endif
