/* Joins the streams of 16 sequences a step with 128-bit byte shuffles, which AVX2 and NEON both have.
 * Every field is held as one byte a sequence, an offset as three such planes, until it is stored. */
#ifndef HFL_SIMD_COMMON_MATCH_JOIN_H
#define HFL_SIMD_COMMON_MATCH_JOIN_H

#include <simde/x86/sse4.1.h>

#include "kernels/common/match_fields.h"

typedef simde__m128i vec128;

enum {
    STEP = 16,
    OFFSET_PLANES = 3
};

/* The bytes of `offset - 1`, lowest first, for the sequences of one step. */
typedef struct {
    vec128 planes[OFFSET_PLANES];
} step_offsets;

HFL_INLINE vec128 bytes_of(unsigned value) {
    return simde_mm_set1_epi8((int8_t)value);
}

HFL_INLINE vec128 lane_numbers(void) {
    static const uint8_t numbers[STEP] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return simde_mm_loadu_si128(numbers);
}

HFL_INLINE vec128 at_least(vec128 bytes, unsigned least) {
    return simde_mm_cmpeq_epi8(simde_mm_max_epu8(bytes, bytes_of(least)), bytes);
}

/* The stream's next bytes in the lanes where `chosen` is all ones, and zeros. A running sum of those -1s
 * gives the n-th such lane -n, whose complement is its byte's place. The other lanes get a negative place. */
HFL_INLINE vec128 take(hfl_reader *stream, vec128 chosen) {
    vec128 minus_rank = simde_mm_add_epi8(chosen, simde_mm_slli_si128(chosen, 1));
    minus_rank = simde_mm_add_epi8(minus_rank, simde_mm_slli_si128(minus_rank, 2));
    minus_rank = simde_mm_add_epi8(minus_rank, simde_mm_slli_si128(minus_rank, 4));
    minus_rank = simde_mm_add_epi8(minus_rank, simde_mm_slli_si128(minus_rank, 8));
    const vec128 sources = simde_mm_xor_si128(simde_mm_and_si128(minus_rank, chosen), bytes_of(0xFF));
    const vec128 bytes = simde_mm_shuffle_epi8(simde_mm_loadu_si128(stream->at), sources);
    stream->at += (uint8_t)-simde_mm_extract_epi8(minus_rank, STEP - 1);
    return bytes;
}

/* Stores 8 words, each `base` plus a lane of `low` under a lane of `high`. */
HFL_INLINE void store_words(uint32_t *words, vec128 low, vec128 high, int base) {
    const vec128 bases = simde_mm_set1_epi32(base);
    simde_mm_storeu_si128(words, simde_mm_add_epi32(simde_mm_unpacklo_epi16(low, high), bases));
    simde_mm_storeu_si128(words + 4, simde_mm_add_epi32(simde_mm_unpackhi_epi16(low, high), bases));
}

/* Stores `base + field + extra`, adds the last two to the 64-bit `sums`, and tells which extras are full. */
HFL_INLINE vec128 take_lengths(hfl_reader *stream, uint32_t *lengths, vec128 *sums, vec128 fields,
                               unsigned full, int base) {
    const vec128 zero = simde_mm_setzero_si128();
    const vec128 extras = take(stream, simde_mm_cmpeq_epi8(fields, bytes_of(full)));
    store_words(
        lengths,
        simde_mm_add_epi16(simde_mm_unpacklo_epi8(fields, zero), simde_mm_unpacklo_epi8(extras, zero)), zero,
        base);
    store_words(
        lengths + STEP / 2,
        simde_mm_add_epi16(simde_mm_unpackhi_epi8(fields, zero), simde_mm_unpackhi_epi8(extras, zero)), zero,
        base);
    *sums = simde_mm_add_epi64(
        *sums, simde_mm_add_epi64(simde_mm_sad_epu8(fields, zero), simde_mm_sad_epu8(extras, zero)));
    return simde_mm_cmpeq_epi8(extras, bytes_of(HFL_EXTRA_FULL));
}

/* The offsets that are spelled out; the other lanes hold anything. */
HFL_INLINE step_offsets take_fresh_offsets(hfl_reader *streams, vec128 classes, vec128 fresh) {
    const unsigned near_pages = HFL_NEAR_OFFSETS >> 8;
    const vec128 far = at_least(classes, HFL_CLASS_FAR);
    const vec128 high = take(&streams[HFL_STREAM_HIGH_BYTES], far);
    const vec128 minus_carry = at_least(high, 256 - near_pages);
    return (step_offsets){
        {take(&streams[HFL_STREAM_LOW_BYTES], fresh),
         simde_mm_blendv_epi8(simde_mm_sub_epi8(classes, bytes_of(HFL_CLASS_NEAR)),
                              simde_mm_add_epi8(high, bytes_of(near_pages)), far),
         simde_mm_sub_epi8(simde_mm_subs_epu8(classes, bytes_of(HFL_CLASS_FAR)), minus_carry)}};
}

/* For each sequence, the one that spells out its offset: 0 to 15 in this step, -16 to -1 in the one before.
 * Each round doubles the length of chain that is resolved; the minimum keeps a negative index. */
HFL_INLINE vec128 trace_repeats(vec128 classes, vec128 fresh) {
    vec128 sources = simde_mm_sub_epi8(lane_numbers(),
                                       simde_mm_andnot_si128(fresh, simde_mm_add_epi8(classes, bytes_of(1))));
    HFL_UNROLL
    for (unsigned round = 0; round < 4; round++) {
        sources = simde_mm_min_epi8(sources, simde_mm_shuffle_epi8(sources, sources));
    }
    return sources;
}

HFL_INLINE step_offsets take_offsets(hfl_reader *streams, const step_offsets *before, vec128 with_class) {
    const vec128 classes = take(&streams[HFL_STREAM_CLASSES], with_class);
    const vec128 fresh = at_least(classes, HFL_CLASS_NEAR);
    const vec128 sources = trace_repeats(classes, fresh);
    const vec128 sources_before = simde_mm_xor_si128(sources, bytes_of(0x80));
    step_offsets offsets = take_fresh_offsets(streams, classes, fresh);
    HFL_UNROLL
    for (size_t plane = 0; plane < OFFSET_PLANES; plane++) {
        offsets.planes[plane] =
            simde_mm_or_si128(simde_mm_shuffle_epi8(offsets.planes[plane], sources),
                              simde_mm_shuffle_epi8(before->planes[plane], sources_before));
    }
    return offsets;
}

HFL_INLINE step_offsets load_offsets(const uint32_t *words) {
    step_offsets offsets;
    for (size_t plane = 0; plane < OFFSET_PLANES; plane++) {
        uint8_t bytes[STEP];
        for (size_t i = 0; i < STEP; i++) {
            bytes[i] = (uint8_t)((words[i] - 1) >> 8 * plane);
        }
        offsets.planes[plane] = simde_mm_loadu_si128(bytes);
    }
    return offsets;
}

HFL_INLINE void store_offsets(uint32_t *words, const step_offsets *offsets) {
    const vec128 zero = simde_mm_setzero_si128();
    const vec128 *planes = offsets->planes;
    store_words(words, simde_mm_unpacklo_epi8(planes[0], planes[1]), simde_mm_unpacklo_epi8(planes[2], zero),
                1);
    store_words(words + STEP / 2, simde_mm_unpackhi_epi8(planes[0], planes[1]),
                simde_mm_unpackhi_epi8(planes[2], zero), 1);
}

HFL_INLINE uint64_t sum_of_lanes(vec128 sums) {
    return (uint64_t)simde_mm_extract_epi64(sums, 0) + (uint64_t)simde_mm_extract_epi64(sums, 1);
}

/* As `join` in kernels/match.h. */
static bool hfl_join_by_shuffles(hfl_sequence_batch *batch, hfl_batch_totals *totals,
                                 hfl_reader streams[HFL_SEQUENCE_STREAMS]) {
    vec128 literal_sums = simde_mm_setzero_si128();
    vec128 match_sums = literal_sums;
    step_offsets offsets = load_offsets(batch->offsets);
    *totals = (hfl_batch_totals){0, HFL_MATCH_LENGTH_MIN * batch->count};
    for (size_t first = 0; first < batch->count; first += STEP) {
        const vec128 active =
            simde_mm_cmpgt_epi8(bytes_of((unsigned)hfl_min(batch->count - first, STEP)), lane_numbers());
        const vec128 tokens =
            simde_mm_and_si128(simde_mm_loadu_si128(streams[HFL_STREAM_TOKENS].at + first), active);
        const vec128 literals = simde_mm_and_si128(tokens, bytes_of(HFL_TOKEN_LITERALS_FULL));
        const vec128 matches = simde_mm_and_si128(simde_mm_srli_epi16(tokens, HFL_TOKEN_MATCH_SHIFT),
                                                  bytes_of(HFL_TOKEN_MATCH_FULL));
        const vec128 same = at_least(simde_mm_and_si128(tokens, bytes_of(HFL_TOKEN_SAME_OFFSET)), 1);

        const vec128 long_literals =
            take_lengths(&streams[HFL_STREAM_LITERAL_EXTRAS], batch->literal_lengths + first, &literal_sums,
                         literals, HFL_TOKEN_LITERALS_FULL, 0);
        const vec128 long_matches =
            take_lengths(&streams[HFL_STREAM_MATCH_EXTRAS], batch->match_lengths + first, &match_sums,
                         matches, HFL_TOKEN_MATCH_FULL, HFL_MATCH_LENGTH_MIN);
        offsets = take_offsets(streams, &offsets, simde_mm_andnot_si128(same, active));
        store_offsets(batch->offsets + HFL_OFFSET_HISTORY + first, &offsets);
        hfl_read_long_extras(
            &streams[HFL_STREAM_LONG_EXTRAS], batch, totals, first,
            (unsigned)simde_mm_movemask_epi8(simde_mm_or_si128(long_literals, long_matches)));
    }
    streams[HFL_STREAM_TOKENS].at += batch->count;
    totals->literals += sum_of_lanes(literal_sums);
    totals->matched += sum_of_lanes(match_sums);
    return hfl_streams_sufficed(streams);
}

#endif
