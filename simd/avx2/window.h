/* The steps of the lane decoder on a group of 32 lanes: load a window of bits for each, and take a round of
 * codewords out of it.
 *
 * In a vector of bytes, lane k has byte k. Bits are kept in 16-bit elements, and shifted by multiplying.
 * Those take two vectors, the sides, in the order that packing them into bytes undoes:
 *
 *     side 0: lanes 0 to 7, 16 to 23        side 1: lanes 8 to 15, 24 to 31
 *
 * Offsets likewise take four vectors, each with four lanes of the first 16 and four of the last. */
#ifndef HFL_SIMD_AVX2_WINDOW_H
#define HFL_SIMD_AVX2_WINDOW_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "simd/avx2/table.h"

enum {
    GROUP_LANES = 32,
    SIDES = 2,
    /* A window is 8 bytes of each lane, as planes of 16 bits. Up to 7 bits of it are already used. */
    PLANES = 4,
    ROUND_SYMBOLS = (16 * PLANES - 7) / HFL_CODE_LENGTH_MAX
};

typedef struct {
    vec256 planes[SIDES][PLANES];
    vec256 used; /* the bits that each lane has used, from the byte at its offset on; 0 to 7 between rounds */
    _Alignas(vec256) uint32_t offsets[GROUP_LANES];
} lane_group;

HFL_INLINE size_t offset_place(size_t lane) {
    return lane % 16 / 4 * 8 + lane / 16 * 4 + lane % 4;
}

HFL_INLINE size_t planes_for(size_t symbols) {
    return hfl_divide_up(symbols * HFL_CODE_LENGTH_MAX, 16);
}

/* 2 to the power of each count, for both sides. */
HFL_INLINE void find_factors(vec256 factors[SIDES], vec256 counts) {
    const int64_t powers = (int64_t)UINT64_C(0x8040201008040201);
    const vec256 low = simde_mm256_shuffle_epi8(simde_mm256_set_epi64x(0, powers, 0, powers), counts);
    const vec256 high = simde_mm256_shuffle_epi8(simde_mm256_set_epi64x(powers, 0, powers, 0), counts);
    factors[0] = simde_mm256_unpacklo_epi8(low, high);
    factors[1] = simde_mm256_unpackhi_epi8(low, high);
}

/* Shifts the first `kept` planes left, of `count` that are in use. */
HFL_INLINE void shift_planes(vec256 planes[PLANES], vec256 factors, size_t count, size_t kept) {
    HFL_UNROLL
    for (size_t i = 0; i < PLANES; i++) {
        if (i < kept) {
            planes[i] = simde_mm256_mullo_epi16(planes[i], factors);
        }
        if (i < kept && i + 1 < count) {
            planes[i] = simde_mm256_or_si256(planes[i], simde_mm256_mulhi_epu16(planes[i + 1], factors));
        }
    }
}

/* Volatile, because loading the offsets is much cheaper than extracting them from vectors. */
HFL_INLINE vec256 load_lane(const uint8_t *bits, const volatile uint32_t *offsets, size_t lane) {
    int64_t bytes;
    memcpy(&bytes, bits + offsets[offset_place(lane)], sizeof bytes);
    return simde_mm256_set1_epi64x(bytes);
}

/* `lane`, and in the upper half the lane 16 further. */
HFL_INLINE vec256 load_two_lanes(const uint8_t *bits, const uint32_t *offsets, size_t lane) {
    return simde_mm256_blend_epi32(load_lane(bits, offsets, lane), load_lane(bits, offsets, lane + 16), 0xF0);
}

HFL_INLINE void load_side(vec256 planes[PLANES], const uint8_t *bits, const lane_group *group, size_t side) {
    const vec256 swap = simde_mm256_set_epi64x(0x0E0F0C0D0A0B0809, 0x0607040502030001, 0x0E0F0C0D0A0B0809,
                                               0x0607040502030001);
    vec256 twos[4];
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        const size_t lane = 8 * side + 2 * i;
        const vec256 words = simde_mm256_unpacklo_epi16(load_two_lanes(bits, group->offsets, lane),
                                                        load_two_lanes(bits, group->offsets, lane + 1));
        twos[i] = simde_mm256_xor_si256(simde_mm256_shuffle_epi8(words, swap), simde_mm256_set1_epi8(-1));
    }
    const vec256 front[2] = {simde_mm256_unpacklo_epi32(twos[0], twos[1]),
                             simde_mm256_unpacklo_epi32(twos[2], twos[3])};
    const vec256 back[2] = {simde_mm256_unpackhi_epi32(twos[0], twos[1]),
                            simde_mm256_unpackhi_epi32(twos[2], twos[3])};
    planes[0] = simde_mm256_unpacklo_epi64(front[0], front[1]);
    planes[1] = simde_mm256_unpackhi_epi64(front[0], front[1]);
    planes[2] = simde_mm256_unpacklo_epi64(back[0], back[1]);
    planes[3] = simde_mm256_unpackhi_epi64(back[0], back[1]);
}

HFL_INLINE void load_window(lane_group *group, const uint8_t *bits) {
    vec256 factors[SIDES];
    find_factors(factors, group->used);
    HFL_UNROLL
    for (size_t side = 0; side < SIDES; side++) {
        load_side(group->planes[side], bits, group, side);
        shift_planes(group->planes[side], factors[side], PLANES, PLANES);
    }
}

/* The first `count` bits of each lane, saturated to a byte. */
HFL_INLINE vec256 first_bits(const lane_group *group, int count) {
    return simde_mm256_packus_epi16(simde_mm256_srli_epi16(group->planes[0][0], 16 - count),
                                    simde_mm256_srli_epi16(group->planes[1][0], 16 - count));
}

HFL_INLINE vec256 codeword_lengths(const lane_group *group, const lane_table *table) {
    const vec256 short_keys = first_bits(group, SHORT_KEY_BITS);
    const vec256 long_keys = first_bits(group, LONG_KEY_BITS);
    vec256 longer[COMPARISONS / 2];
    HFL_UNROLL
    for (size_t i = 0; i < COMPARISONS; i += 2) {
        const vec256 keys = NIBBLE_BITS + i < SHORT_KEY_BITS ? short_keys : long_keys;
        longer[i / 2] = simde_mm256_add_epi8(simde_mm256_cmpgt_epi8(table->limits[i], keys),
                                             simde_mm256_cmpgt_epi8(table->limits[i + 1], keys));
    }
    const vec256 nibbles = simde_mm256_and_si256(simde_mm256_srli_epi16(short_keys, 4), every_byte(0x0F));
    /* Nothing saturates, but plain sums would let the compiler chain all the comparisons. */
    return simde_mm256_subs_epi8(
        simde_mm256_shuffle_epi8(table->by_nibble, nibbles),
        simde_mm256_adds_epi8(simde_mm256_add_epi8(longer[0], longer[1]), longer[2]));
}

/* Returns the ranks of the round's codeword number `step`. */
HFL_INLINE vec256 take_codeword(lane_group *group, const lane_table *table, size_t step) {
    const vec256 lengths = codeword_lengths(group, table);
    vec256 factors[SIDES];
    find_factors(factors, lengths);
    vec256 codewords[SIDES];
    HFL_UNROLL
    for (size_t side = 0; side < SIDES; side++) {
        codewords[side] = simde_mm256_mulhi_epu16(group->planes[side][0], factors[side]);
        shift_planes(group->planes[side], factors[side], planes_for(ROUND_SYMBOLS - step),
                     planes_for(ROUND_SYMBOLS - step - 1));
    }
    group->used = simde_mm256_add_epi8(group->used, lengths);
    return simde_mm256_sub_epi8(simde_mm256_shuffle_epi8(table->rank_offsets, lengths),
                                simde_mm256_packus_epi16(codewords[0], codewords[1]));
}

/* Ends a round. An offset that reaches `limit` stays there. */
HFL_INLINE void advance_lanes(lane_group *group, vec256 limit) {
    const vec256 zero = simde_mm256_setzero_si256();
    const vec256 seven = every_byte(7);
    const vec256 bytes = simde_mm256_and_si256(simde_mm256_srli_epi16(group->used, 3), seven);
    group->used = simde_mm256_and_si256(group->used, seven);
    const vec256 sides[SIDES] = {simde_mm256_unpacklo_epi8(bytes, zero),
                                 simde_mm256_unpackhi_epi8(bytes, zero)};
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        const vec256 steps = i % 2 == 0 ? simde_mm256_unpacklo_epi16(sides[i / 2], zero)
                                        : simde_mm256_unpackhi_epi16(sides[i / 2], zero);
        const vec256 offsets = simde_mm256_add_epi32(simde_mm256_loadu_si256(group->offsets + 8 * i), steps);
        simde_mm256_storeu_si256(group->offsets + 8 * i, simde_mm256_min_epu32(offsets, limit));
    }
}

#endif
