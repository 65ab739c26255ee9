/* The steps of the lane decoder on one group: load its window, take codewords out of it, make rows of
 * them, and move its offsets on. lanes.h has the layout. */
#ifndef HFL_SIMD_AVX512_WINDOW_H
#define HFL_SIMD_AVX512_WINDOW_H

#include "simd/avx512/lanes.h"
#include "simd/avx512/lookup.h"
#include "simd/avx512/transpose.h"

enum {
    LOAD_STEPS = 4
};

/* A table together with what the loop that uses it is compiled for. It is a copy, which the loop's stores
 * cannot alias, so that it stays in registers. */
typedef struct {
    lane_table table;
    bool in_series;
    bool has_upper_ranks;
} lane_code;

/* A symbol that waits for the one it shares a row with. */
typedef struct {
    vec512 length;
    vec512 codeword;
} symbol_bits;

HFL_INLINE size_t planes_for(size_t symbols) {
    return hfl_divide_up(symbols * HFL_CODE_LENGTH_MAX, 16);
}

/* 16 bytes from each of the lanes `first`, + 8, + 16 and + 24. */
HFL_INLINE vec512 load_four_lanes(const uint8_t *bits, const lane_group *group, size_t first) {
    const uint32_t *offsets = &group->offsets[first % 2][first / 2];
    vec512 loaded = simde_mm512_castsi128_si512(simde_mm_loadu_si128(bits + offsets[0]));
    loaded = simde_mm512_inserti32x4(loaded, simde_mm_loadu_si128(bits + offsets[4]), 1);
    loaded = simde_mm512_inserti32x4(loaded, simde_mm_loadu_si128(bits + offsets[8]), 2);
    return simde_mm512_inserti32x4(loaded, simde_mm_loadu_si128(bits + offsets[12]), 3);
}

/* Finishes the transposition into planes, and drops the bits before each lane's phase. */
HFL_INLINE void align_planes(lane_window *window, const lane_group *group) {
    vec512 unaligned[8];
    transpose_32_in_lanes(unaligned, window->planes);
    transpose_32_in_lanes(unaligned + 4, window->planes + 4);
    window->used = simde_mm512_load_si512(group->phases);
    HFL_UNROLL
    for (size_t plane = 0; plane < planes_for(ROUND_SYMBOLS); plane++) {
        window->planes[plane] = funnel_left_16(unaligned[plane], unaligned[plane + 1], window->used);
    }
}

/* A window is loaded in LOAD_STEPS steps, so that they can be spread among the steps of decoding. */
HFL_INLINE void load_step(lane_window *window, const uint8_t *bits, const lane_group *group, size_t step) {
    /* Pairs the big-endian 16-bit words of two neighbouring lanes. */
    const vec512 first_words = places_in_lanes(0x4243020340410001, 0x4647060744450405);
    const vec512 last_words = places_in_lanes(0x4A4B0A0B48490809, 0x4E4F0E0F4C4D0C0D);
    const vec512 even = load_four_lanes(bits, group, 2 * step);
    const vec512 odd = load_four_lanes(bits, group, 2 * step + 1);
    window->planes[step] = simde_mm512_permutex2var_epi8(even, first_words, odd);
    window->planes[LOAD_STEPS + step] = simde_mm512_permutex2var_epi8(even, last_words, odd);
    if (step + 1 == LOAD_STEPS) {
        align_planes(window, group);
    }
}

HFL_INLINE void load_window(lane_window *window, const uint8_t *bits, const lane_group *group) {
    HFL_UNROLL
    for (size_t step = 0; step < LOAD_STEPS; step++) {
        load_step(window, bits, group, step);
    }
}

/* In the low byte of each element, with the top bit at times set: shifts and permutations ignore it. */
HFL_INLINE vec512 codeword_lengths(const lane_code *code, vec512 bits) {
    const vec512 by_prefix = look_up_128(code->table.by_prefix, simde_mm512_srli_epi16(bits, 9));
    const vec512 suffixes = simde_mm512_srli_epi16(bits, 6);
    if (code->in_series) {
        return look_up_128(code->table.by_suffix, ternary_logic(suffixes, simde_mm512_set1_epi8(7), by_prefix,
                                                                (TERNARY_A & TERNARY_B) | TERNARY_C));
    }
    return simde_mm512_min_epu8(by_prefix, look_up_128(code->table.by_suffix, suffixes));
}

/* Shifts one codeword out of the planes, and only those planes along that the round can still reach. */
HFL_INLINE symbol_bits take_codeword(lane_window *window, const lane_code *code, size_t step) {
    const vec512 length = codeword_lengths(code, window->planes[0]);
    const vec512 codeword = funnel_left_16(simde_mm512_setzero_si512(), window->planes[0], length);
    const size_t planes_before = planes_for(ROUND_SYMBOLS - step);
    HFL_UNROLL
    for (size_t plane = 0; plane < planes_for(ROUND_SYMBOLS); plane++) {
        if (plane < planes_for(ROUND_SYMBOLS - step - 1)) {
            const vec512 below = window->planes[hfl_min(plane + 1, planes_before - 1)];
            window->planes[plane] = funnel_left_16(window->planes[plane], below, length);
        }
    }
    return (symbol_bits){length, codeword};
}

/* The low bytes of both, side by side in each element. */
HFL_INLINE vec512 join_low_bytes(vec512 first, vec512 second) {
    return simde_mm512_mask_blend_epi8(0xAAAAAAAAAAAAAAAAU, first, simde_mm512_slli_epi16(second, 8));
}

HFL_INLINE vec512 make_row(lane_window *window, const lane_code *code, symbol_bits first,
                           symbol_bits second) {
    const vec512 lengths = join_low_bytes(first.length, second.length);
    const vec512 ranks =
        simde_mm512_add_epi8(join_low_bytes(first.codeword, second.codeword),
                             simde_mm512_permutexvar_epi8(lengths, code->table.rank_offsets));
    window->used = simde_mm512_add_epi8(window->used, lengths);
    return look_up_256(code->table.symbols, ranks, code->has_upper_ranks);
}

HFL_INLINE vec512 decode_row(lane_window *window, const lane_code *code, size_t row) {
    const symbol_bits first = take_codeword(window, code, 2 * row);
    return make_row(window, code, first, take_codeword(window, code, 2 * row + 1));
}

HFL_INLINE void advance_offsets(lane_group *group, vec512 used, vec512 limit) {
    const vec512 bits = simde_mm512_maddubs_epi16(simde_mm512_and_si512(used, simde_mm512_set1_epi8(0x7F)),
                                                  simde_mm512_set1_epi8(1));
    const vec512 bytes[2] = {
        simde_mm512_and_si512(simde_mm512_srli_epi32(bits, 3), simde_mm512_set1_epi32(0xF)),
        simde_mm512_srli_epi32(bits, 16 + 3)};
    HFL_UNROLL
    for (size_t odd = 0; odd < 2; odd++) {
        const vec512 offsets = simde_mm512_add_epi32(simde_mm512_load_si512(group->offsets[odd]), bytes[odd]);
        simde_mm512_store_si512(group->offsets[odd], simde_mm512_min_epu32(offsets, limit));
    }
    simde_mm512_store_si512(group->phases, simde_mm512_and_si512(bits, simde_mm512_set1_epi16(7)));
}

#endif
