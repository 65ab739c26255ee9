/* The scalar filter kernels that are not plain loops. Vector sets fall back on them. */
#ifndef HFL_KERNELS_SCALAR_FILTER_H
#define HFL_KERNELS_SCALAR_FILTER_H

#include "base/compiler.h"
#include "kernels/filter.h"

void hfl_scalar_add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                           size_t stride);
void hfl_install_scalar_packing(hfl_filter_kernels *kernels);

/* Appends the bytes of `src` whose bits are set in `chosen`, and returns the new end. */
HFL_INLINE uint8_t *hfl_append_chosen(uint8_t *escapes, const uint8_t *src, uint64_t chosen) {
    for (; chosen != 0; chosen &= chosen - 1) {
        *escapes++ = src[__builtin_ctzll(chosen)];
    }
    return escapes;
}

#endif
