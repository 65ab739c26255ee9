/* Comparisons of the content with itself, `offset` bytes earlier. */
#ifndef HFL_KERNELS_COMMON_MATCH_COMPARE_H
#define HFL_KERNELS_COMMON_MATCH_COMPARE_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/match.h"

/* Every x86-64 and AArch64 processor has vectors of 16 bytes, so code outside the kernel sets uses them too.
 */
#if defined(__AVX2__)
#include <simde/x86/avx2.h>
#elif defined(__SSE2__) || defined(__AARCH64EL__)
#define HFL_COMPARE_IN_VECTORS
#include <simde/x86/sse2.h>
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>
#endif

HFL_INLINE uint64_t hfl_difference(const uint8_t *at, size_t offset) {
    return hfl_load_le64(at) ^ hfl_load_le64(at - offset);
}

/* `bits` is not 0. */
HFL_INLINE size_t hfl_lowest_bit(uint64_t bits) {
    return (unsigned)__builtin_ctzll(bits);
}

/* Bit i is set if byte i of HFL_COMPARED_BYTES equals the one `offset` before it. */
HFL_INLINE uint32_t hfl_equal_bytes(const uint8_t *at, size_t offset) {
    uint32_t equal = 0;
#if defined(__AVX2__)
    equal = (uint32_t)simde_mm256_movemask_epi8(
        simde_mm256_cmpeq_epi8(simde_mm256_loadu_si256(at), simde_mm256_loadu_si256(at - offset)));
#elif defined(HFL_COMPARE_IN_VECTORS)
    HFL_UNROLL
    for (size_t i = 0; i < HFL_COMPARED_BYTES; i += 16) {
        const simde__m128i same = simde_mm_cmpeq_epi8(simde_mm_loadu_si128((const void *)(at + i)),
                                                      simde_mm_loadu_si128((const void *)(at + i - offset)));
        equal |= (uint32_t)simde_mm_movemask_epi8(same) << i;
    }
#elif defined(__wasm_simd128__)
    HFL_UNROLL
    for (size_t i = 0; i < HFL_COMPARED_BYTES; i += 16) {
        equal |= wasm_i8x16_bitmask(wasm_i8x16_eq(wasm_v128_load(at + i), wasm_v128_load(at + i - offset)))
                 << i;
    }
#else
    const uint64_t low_bits = UINT64_C(0x7F7F7F7F7F7F7F7F);
    HFL_UNROLL
    for (size_t i = 0; i < HFL_COMPARED_BYTES; i += 8) {
        const uint64_t difference = hfl_difference(at + i, offset);
        const uint64_t top_bit_if_zero = ~(((difference & low_bits) + low_bits) | difference | low_bits);
        equal |= (uint32_t)(top_bit_if_zero * UINT64_C(0x0002040810204081) >> 56) << i;
    }
#endif
    return equal;
}

/* How many bytes from `at` up to `end` equal those `offset` before them. */
HFL_INLINE size_t hfl_common_length(const uint8_t *at, size_t offset, const uint8_t *end) {
    const size_t most = (size_t)(end - at);
    size_t length = 0;
    for (; length + HFL_COMPARED_BYTES <= most; length += HFL_COMPARED_BYTES) {
        const uint32_t unequal = ~hfl_equal_bytes(at + length, offset);
        if (unequal != 0) {
            return length + hfl_lowest_bit(unequal);
        }
    }
    const uint8_t *source = at - offset;
    while (length < most && at[length] == source[length]) {
        length++;
    }
    return length;
}

/* The same up to `most`, where HFL_COMPARED_BYTES are left. The common short match takes no branch. */
HFL_INLINE size_t hfl_match_length(const uint8_t *at, size_t offset, const uint8_t *end, size_t most) {
    const uint32_t unequal = ~hfl_equal_bytes(at, offset);
    if (HFL_LIKELY(unequal != 0)) {
        return hfl_lowest_bit(unequal);
    }
    return HFL_COMPARED_BYTES +
           hfl_common_length(at + HFL_COMPARED_BYTES, offset, at + hfl_min((size_t)(end - at), most));
}

/* Where the match at `position` starts when it is followed backwards, down to `floor`. */
HFL_INLINE size_t hfl_match_start(const uint8_t *content, size_t position, size_t offset, size_t floor) {
    const size_t lowest = hfl_max(floor, offset);
    for (; position > lowest && position >= offset + HFL_COMPARED_BYTES; position -= HFL_COMPARED_BYTES) {
        const uint32_t unequal = ~hfl_equal_bytes(content + position - HFL_COMPARED_BYTES, offset);
        if (unequal != 0) {
            return hfl_max(position - (unsigned)__builtin_clz(unequal), lowest);
        }
    }
    while (position > lowest && content[position - 1] == content[position - 1 - offset]) {
        position--;
    }
    return hfl_max(position, lowest);
}

#endif
