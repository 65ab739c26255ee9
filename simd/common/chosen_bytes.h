/* Collects escapes, for the sets that have no instruction to compress the bytes of a vector. */
#ifndef HFL_SIMD_COMMON_CHOSEN_BYTES_H
#define HFL_SIMD_COMMON_CHOSEN_BYTES_H

#include <simde/x86/ssse3.h>

#include "base/compiler.h"
#include "kernels/scalar/bit_places.h"

/* Appends the bytes of `src` whose bits are set in `chosen`, and returns the new end. It may write up to 8
 * bytes past that end, into HFL_ESCAPES_MARGIN. Line ends come at most two to a step, and take a short cut.
 */
HFL_INLINE uint8_t *append_chosen(uint8_t *escapes, const uint8_t src[64], uint64_t chosen,
                                  const hfl_bit_places *table) {
    if (chosen == 0) {
        return escapes;
    }
    const size_t count = (size_t)__builtin_popcountll(chosen);
    if (count <= 2) {
        const uint64_t last = UINT64_C(1) << 63;
        escapes[0] = src[__builtin_ctzll(chosen | last)];
        escapes[1] = src[__builtin_ctzll((chosen & (chosen - 1)) | last)];
        return escapes + count;
    }
    HFL_UNROLL
    for (size_t i = 0; i < 64; i += 8, chosen >>= 8) {
        const simde__m128i bytes = simde_mm_loadl_epi64((const simde__m128i *)(const void *)(src + i));
        const simde__m128i places =
            simde_mm_loadl_epi64((const simde__m128i *)(const void *)&table->places[chosen % 256]);
        simde_mm_storel_epi64((simde__m128i *)(void *)escapes, simde_mm_shuffle_epi8(bytes, places));
        escapes += table->counts[chosen % 256];
    }
    return escapes;
}

#endif
