/* SIMDe's AVX-512, and wrappers for the instructions that SIMDe 0.7.2 lacks. A wrapper is the native
 * instruction where the flags allow, and portable code otherwise. */
#ifndef HFL_SIMD_AVX512_INTRINSICS_H
#define HFL_SIMD_AVX512_INTRINSICS_H

#include <simde/x86/avx512.h>

#include "base/bytes.h"
#include "base/compiler.h"

/* SIMDe 0.7.2 has no macro of its own for VBMI2 or VPOPCNTDQ, so the compiler is asked. */
#if defined(SIMDE_X86_AVX512BW_NATIVE) && defined(__AVX512VBMI2__) && defined(__AVX512VPOPCNTDQ__)
#define HFL_AVX512_NATIVE 1
#else
#define HFL_AVX512_NATIVE 0
#endif

typedef simde__m512i vec512;

/* Views of a vec512 for the portable forms. */
typedef uint32_t vec512_u32 __attribute__((vector_size(64)));
typedef uint64_t vec512_u64 __attribute__((vector_size(64)));

/* The three inputs of a ternary-logic instruction: combine them to spell its truth table. */
enum {
    TERNARY_A = 0xF0,
    TERNARY_B = 0xCC,
    TERNARY_C = 0xAA
};

/* Any bitwise function of three inputs. It is a macro because the instruction takes `table` as an immediate.
 */
#if HFL_AVX512_NATIVE
#define ternary_logic(a, b, c, table) _mm512_ternarylogic_epi32(a, b, c, table)
#else
HFL_INLINE vec512 ternary_logic(vec512 a, vec512 b, vec512 c, unsigned table) {
    vec512 result = {0};
    for (unsigned row = 0; row < 8; row++) {
        if (table >> row & 1) {
            result |= (row & 4 ? a : ~a) & (row & 2 ? b : ~b) & (row & 1 ? c : ~c);
        }
    }
    return result;
}
#endif

/* In each 64-bit lane: the number of bits that are set. */
HFL_INLINE vec512 count_ones_64(vec512 bits) {
#if HFL_AVX512_NATIVE
    return _mm512_popcnt_epi64(bits);
#else
    for (size_t i = 0; i < 8; i++) {
        bits[i] = __builtin_popcountll(((vec512_u64)bits)[i]);
    }
    return bits;
#endif
}

/* In each 64-bit lane: `bits` shifted left by `count`. A count of 64 or more gives zero. */
HFL_INLINE vec512 shift_left_64(vec512 bits, vec512 count) {
#if HFL_AVX512_NATIVE
    return _mm512_sllv_epi64(bits, count);
#else
    return (vec512)((vec512_u64)bits << ((vec512_u64)count & 63)) & (vec512)((vec512_u64)count < 64);
#endif
}

/* In each 128-bit lane: the low halves of `a` and `b`, interleaved 32 bits at a time. */
HFL_INLINE vec512 unpack_low_32(vec512 a, vec512 b) {
#if HFL_AVX512_NATIVE
    return _mm512_unpacklo_epi32(a, b);
#else
    vec512_u32 words = {0};
    for (size_t i = 0; i < 16; i++) {
        words[i] = ((vec512_u32)(i % 2 == 0 ? a : b))[i / 4 * 4 + i % 4 / 2];
    }
    return (vec512)words;
#endif
}

/* In each 128-bit lane: the low half of `a`, then the low half of `b`. */
HFL_INLINE vec512 unpack_low_64(vec512 a, vec512 b) {
#if HFL_AVX512_NATIVE
    return _mm512_unpacklo_epi64(a, b);
#else
    return (vec512){a[0], b[0], a[2], b[2], a[4], b[4], a[6], b[6]};
#endif
}

/* The lowest `count` bits, for counts up to 64. */
HFL_INLINE uint64_t low_mask(size_t count) {
    return count >= 64 ? UINT64_MAX : ((uint64_t)1 << count) - 1;
}

/* The first `count` bytes (up to 64), then zeros. Nothing past them is touched. */
HFL_INLINE vec512 load_first_bytes(const uint8_t *src, size_t count) {
#if HFL_AVX512_NATIVE
    return _mm512_maskz_loadu_epi8(low_mask(count), src);
#else
    uint8_t bytes[64] = {0};
    return simde_mm512_loadu_si512(memcpy(bytes, src, hfl_min(count, 64)));
#endif
}

HFL_INLINE void store_first_bytes(uint8_t *dst, vec512 bytes, size_t count) {
#if HFL_AVX512_NATIVE
    _mm512_mask_storeu_epi8(dst, low_mask(count), bytes);
#else
    memcpy(dst, &bytes, hfl_min(count, 64));
#endif
}

/* The chosen bytes, moved to the front. The places after them keep their bytes: the form that zeroes them
 * waits on Zen for whatever its destination register held before. */
HFL_INLINE vec512 compress_bytes(uint64_t chosen, vec512 bytes) {
#if HFL_AVX512_NATIVE
    return _mm512_mask_compress_epi8(bytes, chosen, bytes);
#else
    uint8_t places[64];
    simde_mm512_storeu_si512(places, bytes);
    for (size_t i = 0; chosen != 0; chosen &= chosen - 1) {
        places[i++] = places[__builtin_ctzll(chosen)];
    }
    return simde_mm512_loadu_si512(places);
#endif
}

/* The chosen 32-bit words, moved to the front; then zeros. */
HFL_INLINE vec512 compress_words(uint16_t chosen, vec512 words) {
#if HFL_AVX512_NATIVE
    return _mm512_maskz_compress_epi32(chosen, words);
#else
    vec512_u32 front = {0};
    for (unsigned i = 0, left = chosen; left != 0; left &= left - 1) {
        front[i++] = ((vec512_u32)words)[__builtin_ctz(left)];
    }
    return (vec512)front;
#endif
}

/* `others`, with the first of `bytes` spread over the chosen places. */
HFL_INLINE vec512 expand_bytes(vec512 others, uint64_t chosen, vec512 bytes) {
#if HFL_AVX512_NATIVE
    return _mm512_mask_expand_epi8(others, chosen, bytes);
#else
    uint8_t from[64];
    uint8_t to[64];
    simde_mm512_storeu_si512(from, bytes);
    simde_mm512_storeu_si512(to, others);
    for (size_t i = 0; chosen != 0; chosen &= chosen - 1) {
        to[__builtin_ctzll(chosen)] = from[i++];
    }
    return simde_mm512_loadu_si512(to);
#endif
}

/* In each 16-bit lane: `high` shifted left by `count` modulo 16, filled from the top of `low`. */
HFL_INLINE vec512 funnel_left_16(vec512 high, vec512 low, vec512 count) {
#if HFL_AVX512_NATIVE
    return _mm512_shldv_epi16(high, low, count);
#else
    uint16_t lanes[3][32];
    simde_mm512_storeu_si512(lanes[0], high);
    simde_mm512_storeu_si512(lanes[1], low);
    simde_mm512_storeu_si512(lanes[2], count);
    for (size_t i = 0; i < 32; i++) {
        lanes[0][i] = (uint16_t)(((uint32_t)lanes[0][i] << 16 | lanes[1][i]) << lanes[2][i] % 16 >> 16);
    }
    return simde_mm512_loadu_si512(lanes[0]);
#endif
}

/* In each 64-bit lane: `low` shifted right by `count` modulo 64, filled from the bottom of `high`. */
HFL_INLINE vec512 funnel_right_64(vec512 low, vec512 high, vec512 count) {
#if HFL_AVX512_NATIVE
    return _mm512_shrdv_epi64(low, high, count);
#else
    const vec512 modulus = simde_mm512_set1_epi64(63);
    const vec512 filling =
        shift_left_64(simde_mm512_slli_epi64(high, 1), simde_mm512_andnot_si512(count, modulus));
    return simde_mm512_or_si512(filling, simde_mm512_srlv_epi64(low, simde_mm512_and_si512(count, modulus)));
#endif
}

/* In each 64-bit lane: `bits` rotated left by `count` modulo 64. */
HFL_INLINE vec512 rotate_left_64(vec512 bits, vec512 count) {
#if HFL_AVX512_NATIVE
    return _mm512_rolv_epi64(bits, count);
#else
    return funnel_right_64(bits, bits, simde_mm512_sub_epi64(simde_mm512_setzero_si512(), count));
#endif
}

#endif
