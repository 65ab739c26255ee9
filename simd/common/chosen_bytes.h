/* Collects bytes by a mask, for the sets that have no instruction to compress the bytes of a vector. */
#ifndef HFL_SIMD_COMMON_CHOSEN_BYTES_H
#define HFL_SIMD_COMMON_CHOSEN_BYTES_H

#include <simde/x86/ssse3.h>

#include "base/compiler.h"
#include "kernels/scalar/bit_places.h"

enum {
    CHOSEN_MARGIN = 8,
    /* Up to this many bytes are quicker to move one by one. */
    FEW_CHOSEN = 6
};

/* Appends the bytes of `src` whose bits are set in `chosen`, and returns the new end. It may write up to
 * CHOSEN_MARGIN bytes past that end. */
HFL_INLINE uint8_t *append_chosen(uint8_t *dst, const uint8_t src[64], uint64_t chosen,
                                  const hfl_bit_places *table) {
    if (chosen == 0) {
        return dst;
    }
    const size_t count = (size_t)__builtin_popcountll(chosen);
    if (count <= FEW_CHOSEN) {
        HFL_UNROLL
        for (size_t i = 0; i < FEW_CHOSEN; i++, chosen &= chosen - 1) {
            dst[i] = src[__builtin_ctzll(chosen | UINT64_C(1) << 63)];
        }
        return dst + count;
    }
    HFL_UNROLL
    for (size_t i = 0; i < 64; i += 8, chosen >>= 8) {
        const simde__m128i bytes = simde_mm_loadl_epi64((const simde__m128i *)(const void *)(src + i));
        const simde__m128i places =
            simde_mm_loadl_epi64((const simde__m128i *)(const void *)&table->places[chosen % 256]);
        simde_mm_storel_epi64((simde__m128i *)(void *)dst, simde_mm_shuffle_epi8(bytes, places));
        dst += table->counts[chosen % 256];
    }
    return dst;
}

#endif
