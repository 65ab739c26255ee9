/* The scalar filter kernels that are not plain loops. Vector sets fall back on them. */
#ifndef HFL_KERNELS_SCALAR_FILTER_H
#define HFL_KERNELS_SCALAR_FILTER_H

#include "base/compiler.h"
#include "kernels/filter.h"

void hfl_scalar_add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                           size_t stride);
void hfl_install_scalar_packing(hfl_filter_kernels *kernels);

/* Appends the bytes of `src` whose bits are set in `chosen`, and returns the new end. It takes them in
 * batches, which spares a mispredicted branch on most calls but writes up to a batch past that end. */
HFL_INLINE uint8_t *hfl_append_chosen(uint8_t *escapes, const uint8_t src[64], uint64_t chosen) {
    if (chosen == 0) {
        return escapes;
    }
    uint8_t *end = escapes + __builtin_popcountll(chosen);
    while (escapes < end) {
        HFL_UNROLL
        for (int turn = 0; turn < 8; turn++) {
            *escapes++ = src[__builtin_ctzll(chosen | UINT64_C(1) << 63)];
            chosen &= chosen - 1;
        }
    }
    return end;
}

#endif
