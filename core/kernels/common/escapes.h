/* Collects escapes, for the sets that have no instruction to compress the bytes of a vector. */
#ifndef HFL_KERNELS_COMMON_ESCAPES_H
#define HFL_KERNELS_COMMON_ESCAPES_H

#include "base/compiler.h"
#include "kernels/filter.h"

/* Appends the bytes of `src` whose bits are set in `chosen`, and returns the new end. It takes them in
 * eights, which spares a mispredicted branch on most calls but writes up to 7 bytes past that end, into
 * HFL_ESCAPES_MARGIN. */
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
