/* Small steps that the AVX2 kernels share. */
#ifndef HFL_SIMD_AVX2_VECTORS_H
#define HFL_SIMD_AVX2_VECTORS_H

#include <simde/x86/avx2.h>

#include "base/compiler.h"

typedef simde__m256i vec256;

/* Makes the compiler forget how a vector came about. Short of registers, gcc otherwise builds constants anew
 * at each use, loads a vector once for each use, and regroups chains of XORs until they spill. */
HFL_INLINE vec256 pinned(vec256 vector) {
#ifdef __AVX2__
    __asm__("" : "+x"(vector));
#endif
    return vector;
}

HFL_INLINE vec256 every_byte(int8_t byte) {
    return pinned(simde_mm256_set1_epi8(byte));
}

/* A byte shuffle works on each half of a vector apart, so its table is there twice. */
HFL_INLINE vec256 load_in_both_halves(const uint8_t bytes[16]) {
    return simde_mm256_broadcastsi128_si256(simde_mm_loadu_si128(bytes));
}

/* The top bit of each byte. */
HFL_INLINE uint64_t mask_of_64(vec256 first, vec256 second) {
    const uint64_t low = (uint32_t)simde_mm256_movemask_epi8(first);
    const uint64_t high = (uint32_t)simde_mm256_movemask_epi8(second);
    return low | high << 32;
}

#endif
