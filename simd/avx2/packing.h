/* Pairs and bitmaps. A step is 32 bytes, which byte shuffles treat as two halves of 16. */
#ifndef HFL_SIMD_AVX2_PACKING_H
#define HFL_SIMD_AVX2_PACKING_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/filter.h"
#include "simd/avx2/vectors.h"
#include "simd/common/chosen_bytes.h"

HFL_INLINE vec256 find_escapes(vec256 nibbles) {
    return simde_mm256_cmpeq_epi8(nibbles, simde_mm256_set1_epi8(HFL_ESCAPE_NIBBLE));
}

/* The map turned round, as one shuffle table for each high nibble that occurs in it. An entry is the nibble
 * inverted, so that the 0 of a byte that no row has becomes the escape. */
typedef struct {
    vec256 high[HFL_ESCAPE_NIBBLE];
    vec256 entries[HFL_ESCAPE_NIBBLE];
    size_t count;
} map_rows;

static void fill_map_rows(map_rows *rows, const uint8_t map[HFL_NIBBLES]) {
    uint8_t entries[256] = {0};
    unsigned occurring = 0;
    for (unsigned nibble = 0; nibble < HFL_ESCAPE_NIBBLE; nibble++) {
        entries[map[nibble]] = (uint8_t)(nibble ^ HFL_ESCAPE_NIBBLE);
        occurring |= 1U << map[nibble] / 16;
    }
    for (rows->count = 0; occurring != 0; occurring &= occurring - 1, rows->count++) {
        const int first = 16 * __builtin_ctz(occurring);
        rows->high[rows->count] = simde_mm256_set1_epi8((int8_t)first);
        rows->entries[rows->count] = load_in_both_halves(entries + first);
    }
}

/* A byte of another row saturates to an index with its top bit set, which a shuffle turns into 0. */
HFL_INLINE vec256 look_up_in_row(const map_rows *rows, size_t row, vec256 bytes) {
    const vec256 index =
        simde_mm256_adds_epu8(simde_mm256_xor_si256(bytes, rows->high[row]), simde_mm256_set1_epi8(0x70));
    return simde_mm256_shuffle_epi8(rows->entries[row], index);
}

static size_t split_pairs(uint8_t *pairs, uint8_t *escapes, const uint8_t *src, size_t size,
                          const uint8_t map[HFL_NIBBLES]) {
    map_rows rows;
    fill_map_rows(&rows, map);
    const vec256 weights = simde_mm256_set1_epi16(16 << 8 | 1);
    const hfl_bit_places *const table = hfl_bit_places_table();
    uint8_t *next = escapes;
    for (size_t at = 0; at < size; at += 64) {
        const vec256 bytes[2] = {simde_mm256_loadu_si256(src + at), simde_mm256_loadu_si256(src + at + 32)};
        vec256 first = simde_mm256_set1_epi8(HFL_ESCAPE_NIBBLE);
        vec256 second = first;
        HFL_NO_UNROLL
        for (size_t row = 0; row < rows.count; row++) {
            first = simde_mm256_xor_si256(first, look_up_in_row(&rows, row, bytes[0]));
            second = simde_mm256_xor_si256(second, look_up_in_row(&rows, row, bytes[1]));
        }
        const vec256 packed = simde_mm256_packus_epi16(simde_mm256_maddubs_epi16(first, weights),
                                                       simde_mm256_maddubs_epi16(second, weights));
        simde_mm256_storeu_si256(pairs + at / 2, simde_mm256_permute4x64_epi64(packed, 0xD8));
        next = append_chosen(next, src + at, mask_of_64(find_escapes(first), find_escapes(second)), table);
    }
    return (size_t)(next - escapes);
}

/* Stores `bytes` with the next escapes where `escaped` is -1, and returns how many those were.
 * A running sum along each lane tells every such place which of the lane's escapes is its own. */
HFL_INLINE size_t store_with_escapes(uint8_t *dst, vec256 bytes, vec256 escaped, const uint8_t *escapes) {
    const uint32_t mask = (uint32_t)simde_mm256_movemask_epi8(escaped);
    vec256 sums = simde_mm256_add_epi8(escaped, simde_mm256_slli_epi64(escaped, 8));
    sums = simde_mm256_add_epi8(sums, simde_mm256_slli_epi64(sums, 16));
    sums = simde_mm256_add_epi8(sums, simde_mm256_slli_epi64(sums, 32));
    const vec256 first_half = simde_mm256_set_epi64x(0x0707070707070707, -1, 0x0707070707070707, -1);
    sums = simde_mm256_add_epi8(sums, simde_mm256_shuffle_epi8(sums, first_half));
    const vec256 ahead = simde_mm256_set_m128i(
        simde_mm_loadu_si128(escapes + __builtin_popcount(mask & 0xFFFF)), simde_mm_loadu_si128(escapes));
    const vec256 placed = simde_mm256_shuffle_epi8(ahead, simde_mm256_sub_epi8(escaped, sums));
    simde_mm256_storeu_si256(dst, simde_mm256_blendv_epi8(bytes, placed, escaped));
    return (size_t)__builtin_popcount(mask);
}

/* The 32 nibbles of 16 pairs, one a byte. */
HFL_INLINE vec256 load_nibbles(const uint8_t *pairs) {
    const vec256 lanes = simde_mm256_cvtepu8_epi16(simde_mm_loadu_si128(pairs));
    return simde_mm256_and_si256(simde_mm256_or_si256(lanes, simde_mm256_slli_epi16(lanes, 4)),
                                 simde_mm256_set1_epi8(0x0F));
}

static bool join_pairs(uint8_t *dst, size_t size, const uint8_t *pairs, const uint8_t *escapes,
                       size_t escape_count, const uint8_t map[HFL_NIBBLES]) {
    const vec256 table = load_in_both_halves(map);
    if (escape_count == 0) {
        for (size_t at = 0; at < size; at += 32) {
            simde_mm256_storeu_si256(dst + at, simde_mm256_shuffle_epi8(table, load_nibbles(pairs + at / 2)));
        }
        return true;
    }
    /* Skipping the steps without an escape pays only while the branch is easy to predict. */
    const bool rare = escape_count < size / 512;
    size_t used = 0;
    for (size_t at = 0; at < size && used <= escape_count; at += 64) {
        const vec256 nibbles[2] = {load_nibbles(pairs + at / 2), load_nibbles(pairs + at / 2 + 16)};
        const bool skip = rare && simde_mm256_movemask_epi8(
                                      find_escapes(simde_mm256_max_epu8(nibbles[0], nibbles[1]))) == 0;
        HFL_UNROLL
        for (size_t i = 0; i < 2; i++) {
            const vec256 bytes = simde_mm256_shuffle_epi8(table, nibbles[i]);
            if (skip) {
                simde_mm256_storeu_si256(dst + at + 32 * i, bytes);
            } else {
                used +=
                    store_with_escapes(dst + at + 32 * i, bytes, find_escapes(nibbles[i]), escapes + used);
            }
        }
    }
    return used == escape_count;
}

static size_t split_sparse(uint8_t *bitmap, uint8_t *escapes, const uint8_t *src, size_t size,
                           uint8_t common) {
    const vec256 commons = simde_mm256_set1_epi8((int8_t)common);
    const hfl_bit_places *const table = hfl_bit_places_table();
    uint8_t *next = escapes;
    for (size_t at = 0; at < size; at += 64) {
        const uint64_t escaped =
            ~mask_of_64(simde_mm256_cmpeq_epi8(simde_mm256_loadu_si256(src + at), commons),
                        simde_mm256_cmpeq_epi8(simde_mm256_loadu_si256(src + at + 32), commons));
        hfl_store_le64(bitmap + at / 8, escaped);
        next = append_chosen(next, src + at, escaped, table);
    }
    return (size_t)(next - escapes);
}

/* 32 bits of a bitmap as bytes of 0 or -1. */
HFL_INLINE vec256 load_bits(const uint8_t *bitmap) {
    const vec256 byte_of =
        simde_mm256_set_epi64x(0x0303030303030303, 0x0202020202020202, 0x0101010101010101, 0);
    const vec256 bit_of = simde_mm256_set1_epi64x((int64_t)UINT64_C(0x8040201008040201));
    const vec256 spread =
        simde_mm256_shuffle_epi8(simde_mm256_set1_epi32((int32_t)hfl_load_le32(bitmap)), byte_of);
    return simde_mm256_cmpeq_epi8(simde_mm256_and_si256(spread, bit_of), bit_of);
}

static bool join_sparse(uint8_t *dst, size_t size, const uint8_t *bitmap, const uint8_t *escapes,
                        size_t escape_count, uint8_t common) {
    const vec256 commons = simde_mm256_set1_epi8((int8_t)common);
    size_t used = 0;
    for (size_t at = 0; at < size && used <= escape_count; at += 64) {
        used += store_with_escapes(dst + at, commons, load_bits(bitmap + at / 8), escapes + used);
        used += store_with_escapes(dst + at + 32, commons, load_bits(bitmap + at / 8 + 4), escapes + used);
    }
    return used == escape_count;
}

static inline void install_shuffle_packing(hfl_filter_kernels *kernels) {
    kernels->split_pairs = split_pairs;
    kernels->join_pairs = join_pairs;
    kernels->split_sparse = split_sparse;
    kernels->join_sparse = join_sparse;
}

#endif
