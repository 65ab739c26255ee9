/* Byte tables that live in registers. */
#ifndef HFL_SIMD_AVX512_LOOKUP_H
#define HFL_SIMD_AVX512_LOOKUP_H

#include <stdbool.h>

#include "simd/avx512/intrinsics.h"

/* Ignores the top bit of each index. */
HFL_INLINE vec512 look_up_128(const vec512 table[2], vec512 indexes) {
    return simde_mm512_permutex2var_epi8(table[0], indexes, table[1]);
}

/* Without `upper_half`, no index reaches 128, which saves two thirds of the work. */
HFL_INLINE vec512 look_up_256(const vec512 table[4], vec512 indexes, bool upper_half) {
    const vec512 lower = look_up_128(table, indexes);
    if (!upper_half) {
        return lower;
    }
    return simde_mm512_mask_blend_epi8(simde_mm512_movepi8_mask(indexes), lower,
                                       look_up_128(table + 2, indexes));
}

/* SIMDe's `set` functions have no native form, and gcc rebuilds their results inside loops. */
HFL_INLINE vec512 constant_words(uint64_t w0, uint64_t w1, uint64_t w2, uint64_t w3, uint64_t w4, uint64_t w5,
                                 uint64_t w6, uint64_t w7) {
    typedef uint64_t eight_words __attribute__((vector_size(64)));
    return (vec512)(eight_words){w0, w1, w2, w3, w4, w5, w6, w7};
}

HFL_INLINE vec512 every_word(uint64_t word) {
    return constant_words(word, word, word, word, word, word, word, word);
}

/* Indexes for a byte permutation that does the same in each 128-bit lane, from those of the first lane,
 * lowest byte first. In a permutation of two vectors, 0x40 selects the second. */
HFL_INLINE vec512 places_in_lanes(uint64_t low, uint64_t high) {
    const uint64_t lane = 0x1010101010101010;
    return constant_words(low, high, low + lane, high + lane, low + 2 * lane, high + 2 * lane, low + 3 * lane,
                          high + 3 * lane);
}

/* 0, 1, ... 63. */
HFL_INLINE vec512 byte_places(void) {
    return places_in_lanes(0x0706050403020100, 0x0F0E0D0C0B0A0908);
}

#endif
