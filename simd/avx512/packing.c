/* Pairs and bitmaps, 64 bytes a step. One instruction compresses or expands the escapes of a step; it
 * moves a whole vector, which is what HFL_ESCAPES_MARGIN is for. A step of joining is so short that jumping
 * back would set its pace, so those loops are unrolled. */
#include "simd/avx512/packing.h"
#include "simd/avx512/lookup.h"

HFL_INLINE size_t append_escapes(uint8_t *escapes, uint64_t escaped, vec512 bytes) {
    simde_mm512_storeu_si512(escapes, compress_bytes(escaped, bytes));
    return (size_t)__builtin_popcountll(escaped);
}

/* A whole vector of escapes nearly always straddles two cache lines, and half of one is mostly enough. */
HFL_INLINE size_t store_with_escapes(uint8_t *dst, vec512 bytes, uint64_t escaped, const uint8_t *escapes) {
    const size_t count = (size_t)__builtin_popcountll(escaped);
    const vec512 ahead = HFL_LIKELY(count <= 32)
                             ? simde_mm512_castsi256_si512(simde_mm256_loadu_si256(escapes))
                             : simde_mm512_loadu_si512(escapes);
    simde_mm512_storeu_si512(dst, expand_bytes(bytes, escaped, ahead));
    return count;
}

HFL_INLINE uint64_t find_escapes(vec512 nibbles) {
    return simde_mm512_cmpeq_epi8_mask(nibbles, simde_mm512_set1_epi8(HFL_ESCAPE_NIBBLE));
}

static size_t split_pairs(uint8_t *pairs, uint8_t *escapes, const uint8_t *src, size_t size,
                          const uint8_t map[HFL_NIBBLES]) {
    uint8_t nibble_of[256];
    memset(nibble_of, HFL_ESCAPE_NIBBLE, sizeof nibble_of);
    for (unsigned nibble = 0; nibble < HFL_ESCAPE_NIBBLE; nibble++) {
        nibble_of[map[nibble]] = (uint8_t)nibble;
    }
    vec512 table[4];
    for (size_t i = 0; i < 4; i++) {
        table[i] = simde_mm512_loadu_si512(nibble_of + 64 * i);
    }
    const vec512 evens = simde_mm512_add_epi8(byte_places(), byte_places());
    size_t count = 0;
    for (size_t at = 0; at < size; at += 64) {
        const vec512 bytes = simde_mm512_loadu_si512(src + at);
        const vec512 nibbles = look_up_256(table, bytes, true);
        const vec512 joined = simde_mm512_or_si512(nibbles, simde_mm512_srli_epi16(nibbles, 4));
        simde_mm256_storeu_si256(pairs + at / 2,
                                 simde_mm512_castsi512_si256(simde_mm512_permutexvar_epi8(evens, joined)));
        count += append_escapes(escapes + count, find_escapes(nibbles), bytes);
    }
    return count;
}

/* The 64 nibbles of 32 pairs, one a byte. */
HFL_INLINE vec512 load_nibbles(const uint8_t *pairs) {
    /* Each pair goes to the low byte of a 16-bit lane; a copy shifted up has its second nibble in place. */
    const vec512 lanes = simde_mm512_maskz_permutexvar_epi8(
        UINT64_C(0x5555555555555555), simde_mm512_srli_epi16(byte_places(), 1),
        simde_mm512_castsi256_si512(simde_mm256_loadu_si256(pairs)));
    return ternary_logic(lanes, simde_mm512_slli_epi16(lanes, 4), simde_mm512_set1_epi8(0x0F),
                         (TERNARY_A | TERNARY_B) & TERNARY_C);
}

static bool join_pairs(uint8_t *dst, size_t size, const uint8_t *pairs, const uint8_t *escapes,
                       size_t escape_count, const uint8_t map[HFL_NIBBLES]) {
    const vec512 table = simde_mm512_broadcast_i32x4(simde_mm_loadu_si128(map));
    if (escape_count == 0) {
        for (size_t at = 0; at < size; at += 64) {
            simde_mm512_storeu_si512(dst + at, simde_mm512_shuffle_epi8(table, load_nibbles(pairs + at / 2)));
        }
        return true;
    }
    size_t used = 0;
#pragma GCC unroll 4
    for (size_t at = 0; at < size && used <= escape_count; at += 64) {
        const vec512 nibbles = load_nibbles(pairs + at / 2);
        used += store_with_escapes(dst + at, simde_mm512_shuffle_epi8(table, nibbles), find_escapes(nibbles),
                                   escapes + used);
    }
    return used == escape_count;
}

static size_t split_sparse(uint8_t *bitmap, uint8_t *escapes, const uint8_t *src, size_t size,
                           uint8_t common) {
    const vec512 commons = simde_mm512_set1_epi8((int8_t)common);
    size_t count = 0;
    for (size_t at = 0; at < size; at += 64) {
        const vec512 bytes = simde_mm512_loadu_si512(src + at);
        const uint64_t escaped = ~(uint64_t)simde_mm512_cmpeq_epi8_mask(bytes, commons);
        hfl_store_le64(bitmap + at / 8, escaped);
        count += append_escapes(escapes + count, escaped, bytes);
    }
    return count;
}

static bool join_sparse(uint8_t *dst, size_t size, const uint8_t *bitmap, const uint8_t *escapes,
                        size_t escape_count, uint8_t common) {
    const vec512 commons = simde_mm512_set1_epi8((int8_t)common);
    size_t used = 0;
#pragma GCC unroll 4
    for (size_t at = 0; at < size && used <= escape_count; at += 64) {
        used += store_with_escapes(dst + at, commons, hfl_load_le64(bitmap + at / 8), escapes + used);
    }
    return used == escape_count;
}

void hfl_install_avx512_packing(hfl_filter_kernels *kernels) {
    kernels->split_pairs = split_pairs;
    kernels->join_pairs = join_pairs;
    kernels->split_sparse = split_sparse;
    kernels->join_sparse = join_sparse;
}
