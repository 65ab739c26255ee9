/* `join` with byte shuffles. */
#ifndef HFL_SIMD_COMMON_MATCH_JOIN_H
#define HFL_SIMD_COMMON_MATCH_JOIN_H

#include "simd/common/match_steps.h"

/* The bytes of `offset - 1`, lowest first, for the sequences of one step. */
typedef struct {
    vec256 planes[OFFSET_PLANES];
} step_offsets;

/* The same for the half step before: all that a repeat can reach. */
typedef struct {
    simde__m128i planes[OFFSET_PLANES];
} recent_offsets;

_Static_assert((int)HALF == (int)HFL_OFFSET_HISTORY, "a repeat reaches no further than the half before");

HFL_INLINE vec256 running_sums_in_halves(vec256 bytes) {
    const int64_t from_byte_7 = 0x0707070707070707;
    bytes = simde_mm256_add_epi8(bytes, simde_mm256_slli_epi64(bytes, 8));
    bytes = simde_mm256_add_epi8(bytes, simde_mm256_slli_epi64(bytes, 16));
    bytes = simde_mm256_add_epi8(bytes, simde_mm256_slli_epi64(bytes, 32));
    return simde_mm256_add_epi8(
        bytes, simde_mm256_shuffle_epi8(bytes, simde_mm256_setr_epi64x(-1, from_byte_7, -1, from_byte_7)));
}

/* The stream's next bytes in the lanes where `chosen` is all ones, and zeros. A running sum of those -1s
 * gives the n-th such lane -n, whose complement is its byte's place. The other lanes get a negative place. */
HFL_INLINE vec256 take(hfl_reader *stream, vec256 chosen) {
    const uint32_t mask = (uint32_t)simde_mm256_movemask_epi8(chosen);
    const uint8_t *const first = stream->at;
    const uint8_t *const second = first + __builtin_popcount(mask & UINT16_MAX);
    stream->at += __builtin_popcount(mask);
    const vec256 sources =
        simde_mm256_xor_si256(simde_mm256_and_si256(running_sums_in_halves(chosen), chosen), bytes_of(0xFF));
    return simde_mm256_shuffle_epi8(
        simde_mm256_set_m128i(simde_mm_loadu_si128(second), simde_mm_loadu_si128(first)), sources);
}

/* Stores 8 words for each half, each `base` plus a lane of `low` under a lane of `high`. */
HFL_INLINE void store_words(uint32_t *words, vec256 low, vec256 high, int base) {
    const vec256 bases = simde_mm256_set1_epi32(base);
    const vec256 front = simde_mm256_add_epi32(simde_mm256_unpacklo_epi16(low, high), bases);
    const vec256 back = simde_mm256_add_epi32(simde_mm256_unpackhi_epi16(low, high), bases);
    simde_mm256_storeu_si256(words, simde_mm256_set_m128i(first_half(back), first_half(front)));
    simde_mm256_storeu_si256(words + HALF, simde_mm256_set_m128i(second_half(back), second_half(front)));
}

/* Stores `base + field + extra`, adds the last two to the 64-bit `sums`, and tells which extras are full. */
HFL_INLINE vec256 take_lengths(hfl_reader *stream, uint32_t *lengths, vec256 *sums, vec256 fields,
                               unsigned full, int base) {
    const vec256 zero = simde_mm256_setzero_si256();
    const vec256 extras = take(stream, simde_mm256_cmpeq_epi8(fields, bytes_of(full)));
    store_words(lengths,
                simde_mm256_add_epi16(simde_mm256_unpacklo_epi8(fields, zero),
                                      simde_mm256_unpacklo_epi8(extras, zero)),
                zero, base);
    store_words(lengths + HALF / 2,
                simde_mm256_add_epi16(simde_mm256_unpackhi_epi8(fields, zero),
                                      simde_mm256_unpackhi_epi8(extras, zero)),
                zero, base);
    *sums = simde_mm256_add_epi64(
        *sums, simde_mm256_add_epi64(simde_mm256_sad_epu8(fields, zero), simde_mm256_sad_epu8(extras, zero)));
    return simde_mm256_cmpeq_epi8(extras, bytes_of(HFL_EXTRA_FULL));
}

/* The offsets that are spelled out; the other lanes hold anything. */
HFL_INLINE step_offsets take_fresh_offsets(hfl_reader *streams, vec256 classes, vec256 fresh) {
    const unsigned near_pages = HFL_NEAR_OFFSETS >> 8;
    const vec256 far = at_least(classes, HFL_CLASS_FAR);
    const vec256 high = take(&streams[HFL_STREAM_HIGH_BYTES], far);
    const vec256 minus_carry = at_least(high, 256 - near_pages);
    return (step_offsets){
        {take(&streams[HFL_STREAM_LOW_BYTES], fresh),
         simde_mm256_blendv_epi8(simde_mm256_sub_epi8(classes, bytes_of(HFL_CLASS_NEAR)),
                                 simde_mm256_add_epi8(high, bytes_of(near_pages)), far),
         simde_mm256_sub_epi8(simde_mm256_subs_epu8(classes, bytes_of(HFL_CLASS_FAR)), minus_carry)}};
}

/* For each sequence, the one that spells out its offset: 0 to 15 in its half, -16 to -1 in the one before.
 * Each round doubles the length of chain that is resolved; the minimum keeps a negative index. */
HFL_INLINE vec256 trace_repeats(vec256 classes, vec256 fresh) {
    vec256 sources =
        simde_mm256_sub_epi8(simde_mm256_and_si256(lane_numbers(), bytes_of(HALF - 1)),
                             simde_mm256_andnot_si256(fresh, simde_mm256_add_epi8(classes, bytes_of(1))));
    HFL_UNROLL
    for (unsigned round = 0; round < 4; round++) {
        sources = simde_mm256_min_epi8(sources, simde_mm256_shuffle_epi8(sources, sources));
    }
    return sources;
}

/* One plane of the offsets that `sources` names. The second half may repeat what the first has repeated. */
HFL_INLINE vec256 resolve_repeats(simde__m128i *recent, vec256 fresh, vec256 sources) {
    const vec256 from_own_half = simde_mm256_shuffle_epi8(fresh, sources);
    const vec256 sources_before = simde_mm256_xor_si256(sources, bytes_of(0x80));
    const simde__m128i first = simde_mm_or_si128(first_half(from_own_half),
                                                 simde_mm_shuffle_epi8(*recent, first_half(sources_before)));
    *recent = simde_mm_or_si128(second_half(from_own_half),
                                simde_mm_shuffle_epi8(first, second_half(sources_before)));
    return simde_mm256_set_m128i(*recent, first);
}

HFL_INLINE step_offsets take_offsets(hfl_reader *streams, recent_offsets *recent, vec256 with_class) {
    const vec256 classes = take(&streams[HFL_STREAM_CLASSES], with_class);
    const vec256 fresh = at_least(classes, HFL_CLASS_NEAR);
    const vec256 sources = trace_repeats(classes, fresh);
    step_offsets offsets = take_fresh_offsets(streams, classes, fresh);
    HFL_UNROLL
    for (size_t plane = 0; plane < OFFSET_PLANES; plane++) {
        offsets.planes[plane] = resolve_repeats(&recent->planes[plane], offsets.planes[plane], sources);
    }
    return offsets;
}

HFL_INLINE recent_offsets load_offsets(const uint32_t *words) {
    recent_offsets offsets;
    for (size_t plane = 0; plane < OFFSET_PLANES; plane++) {
        uint8_t bytes[HALF];
        HFL_NO_UNROLL
        for (size_t i = 0; i < HALF; i++) {
            bytes[i] = (uint8_t)((words[i] - 1) >> 8 * plane);
        }
        offsets.planes[plane] = simde_mm_loadu_si128(bytes);
    }
    return offsets;
}

HFL_INLINE void store_offsets(uint32_t *words, const step_offsets *offsets) {
    const vec256 zero = simde_mm256_setzero_si256();
    const vec256 *planes = offsets->planes;
    store_words(words, simde_mm256_unpacklo_epi8(planes[0], planes[1]),
                simde_mm256_unpacklo_epi8(planes[2], zero), 1);
    store_words(words + HALF / 2, simde_mm256_unpackhi_epi8(planes[0], planes[1]),
                simde_mm256_unpackhi_epi8(planes[2], zero), 1);
}

HFL_INLINE uint64_t sum_of_lanes(vec256 sums) {
    const simde__m128i two = simde_mm_add_epi64(first_half(sums), second_half(sums));
    return (uint64_t)simde_mm_extract_epi64(two, 0) + (uint64_t)simde_mm_extract_epi64(two, 1);
}

/* As `join` in kernels/match.h. */
static bool hfl_join_by_shuffles(hfl_sequence_batch *batch, hfl_batch_totals *totals,
                                 hfl_reader streams[HFL_SEQUENCE_STREAMS]) {
    vec256 literal_sums = simde_mm256_setzero_si256();
    vec256 match_sums = literal_sums;
    recent_offsets recent = load_offsets(batch->offsets);
    *totals = (hfl_batch_totals){0, HFL_MATCH_LENGTH_MIN * batch->count};
    for (size_t first = 0; first < batch->count; first += STEP) {
        const vec256 active = active_lanes(batch, first);
        const vec256 tokens =
            simde_mm256_and_si256(simde_mm256_loadu_si256(streams[HFL_STREAM_TOKENS].at + first), active);
        const vec256 literals = simde_mm256_and_si256(tokens, bytes_of(HFL_TOKEN_LITERALS_FULL));
        const vec256 matches = simde_mm256_and_si256(simde_mm256_srli_epi16(tokens, HFL_TOKEN_MATCH_SHIFT),
                                                     bytes_of(HFL_TOKEN_MATCH_FULL));
        const vec256 same = at_least(simde_mm256_and_si256(tokens, bytes_of(HFL_TOKEN_SAME_OFFSET)), 1);

        const vec256 long_literals =
            take_lengths(&streams[HFL_STREAM_LITERAL_EXTRAS], batch->literal_lengths + first, &literal_sums,
                         literals, HFL_TOKEN_LITERALS_FULL, 0);
        const vec256 long_matches =
            take_lengths(&streams[HFL_STREAM_MATCH_EXTRAS], batch->match_lengths + first, &match_sums,
                         matches, HFL_TOKEN_MATCH_FULL, HFL_MATCH_LENGTH_MIN);
        const step_offsets offsets = take_offsets(streams, &recent, simde_mm256_andnot_si256(same, active));
        store_offsets(batch->offsets + HFL_OFFSET_HISTORY + first, &offsets);
        hfl_read_long_extras(
            &streams[HFL_STREAM_LONG_EXTRAS], batch, totals, first,
            (unsigned)simde_mm256_movemask_epi8(simde_mm256_or_si256(long_literals, long_matches)));
    }
    streams[HFL_STREAM_TOKENS].at += batch->count;
    totals->literals += sum_of_lanes(literal_sums);
    totals->matched += sum_of_lanes(match_sums);
    return hfl_streams_sufficed(streams);
}

#endif
