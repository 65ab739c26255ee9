/* Sequences to streams and back. A compression or expansion under a mask stands for the branch "this
 * sequence has such a byte". */
#define HFL_VEC_BYTES 64

#include "kernels/common/match_copy.h"
#include "kernels/common/match_fields.h"
#include "kernels/common/match_lookup.h"
#include "simd/avx512/intrinsics.h"
#include "simd/sets.h"

enum {
    BYTES = 64, /* 8-bit lanes in a vector */
    WORDS = 16, /* 32-bit lanes */
    QUARTERS = BYTES / WORDS
};

HFL_INLINE vec512 bytes_of(unsigned value) {
    return simde_mm512_set1_epi8((int8_t)value);
}

HFL_INLINE vec512 words_of(uint32_t value) {
    return simde_mm512_set1_epi32((int32_t)value);
}

HFL_INLINE vec512 word_numbers(void) {
    static const uint32_t numbers[WORDS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return simde_mm512_loadu_si512(numbers);
}

/* 0 to 15 in the bytes of each quarter. */
HFL_INLINE vec512 byte_numbers(void) {
    static const uint8_t numbers[WORDS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return simde_mm512_broadcast_i32x4(simde_mm_loadu_si128(numbers));
}

/* ---- Looking up ---- */

HFL_INLINE vec_u32 words_at(const uint8_t *at) {
    const vec_u32 sources = positions_from(0) * 0x01010101 + 0x03020100;
    const vec512 bytes = simde_mm512_castsi256_si512(simde_mm256_loadu_si256(at));
    return (vec_u32)simde_mm512_permutexvar_epi8((vec512)sources, bytes);
}

HFL_INLINE vec_u32 lesser(vec_u32 a, vec_u32 b) {
    return (vec_u32)simde_mm512_min_epu32((vec512)a, (vec512)b);
}

HFL_INLINE unsigned differing_lanes(vec_u32 a, vec_u32 b) {
    return (uint16_t)~simde_mm512_cmpeq_epi32_mask((vec512)a, (vec512)b);
}

/* ---- Splitting: 16 sequences a step, one in each word ---- */

/* Appends the low bytes of the chosen words. */
HFL_INLINE void put(hfl_writer *stream, simde__mmask16 chosen, vec512 words) {
    const vec512 narrow = simde_mm512_permutexvar_epi8(simde_mm512_slli_epi16(byte_numbers(), 2),
                                                       compress_words(chosen, words));
    simde_mm_storeu_si128(stream->at, simde_mm512_castsi512_si128(narrow));
    stream->at += __builtin_popcount(chosen);
}

/* Returns the token's field. */
HFL_INLINE vec512 put_length(hfl_writer *extras, simde__mmask16 active, vec512 value, uint32_t full) {
    const vec512 field = simde_mm512_min_epu32(value, words_of(full));
    put(extras, active & simde_mm512_cmpeq_epi32_mask(field, words_of(full)),
        simde_mm512_min_epu32(simde_mm512_sub_epi32(value, field), words_of(HFL_EXTRA_FULL)));
    return field;
}

/* Returns the token's bit. */
HFL_INLINE vec512 put_offsets(hfl_writer *streams, simde__mmask16 active, const uint32_t *offsets) {
    const vec512 offset = simde_mm512_loadu_si512(offsets);
    const simde__mmask16 far = simde_mm512_cmpgt_epi32_mask(offset, words_of(HFL_NEAR_OFFSETS));
    const vec512 value = simde_mm512_sub_epi32(
        offset, simde_mm512_mask_mov_epi32(words_of(1), far, words_of(1 + HFL_NEAR_OFFSETS)));
    const vec512 high = simde_mm512_srli_epi32(value, 8);
    vec512 class = simde_mm512_mask_add_epi32(simde_mm512_add_epi32(high, words_of(HFL_CLASS_NEAR)), far,
                                              simde_mm512_srli_epi32(value, 16), words_of(HFL_CLASS_FAR));
    HFL_UNROLL
    for (unsigned back = HFL_OFFSET_HISTORY; back > 0; back--) {
        const simde__mmask16 repeat =
            simde_mm512_cmpeq_epi32_mask(offset, simde_mm512_loadu_si512(offsets - back));
        class = simde_mm512_mask_mov_epi32(class, repeat, words_of(back - 1));
    }
    const simde__mmask16 differs = simde_mm512_test_epi32_mask(class, class);
    const simde__mmask16 fresh = active & simde_mm512_cmpgt_epi32_mask(class, words_of(HFL_CLASS_NEAR - 1));
    put(&streams[HFL_STREAM_CLASSES], active & differs, class);
    put(&streams[HFL_STREAM_LOW_BYTES], fresh, value);
    put(&streams[HFL_STREAM_HIGH_BYTES], fresh & far, high);
    return simde_mm512_maskz_mov_epi32((simde__mmask16)~differs, words_of(HFL_TOKEN_SAME_OFFSET));
}

static void split(hfl_writer streams[HFL_SEQUENCE_STREAMS], const hfl_sequence_batch *batch) {
    for (size_t first = 0; first < batch->count; first += WORDS) {
        const simde__mmask16 active = (simde__mmask16)low_mask(batch->count - first);
        const vec512 literals = simde_mm512_loadu_si512(batch->literal_lengths + first);
        const vec512 matches = simde_mm512_loadu_si512(batch->match_lengths + first);
        const vec512 literal_field =
            put_length(&streams[HFL_STREAM_LITERAL_EXTRAS], active, literals, HFL_TOKEN_LITERALS_FULL);
        const vec512 match_field =
            put_length(&streams[HFL_STREAM_MATCH_EXTRAS], active,
                       simde_mm512_sub_epi32(matches, words_of(HFL_MATCH_LENGTH_MIN)), HFL_TOKEN_MATCH_FULL);
        const vec512 same = put_offsets(streams, active, batch->offsets + HFL_OFFSET_HISTORY + first);
        put(&streams[HFL_STREAM_TOKENS], active,
            ternary_logic(simde_mm512_slli_epi32(match_field, HFL_TOKEN_MATCH_SHIFT), same, literal_field,
                          TERNARY_A | TERNARY_B | TERNARY_C));
        const simde__mmask16 long_ones =
            simde_mm512_cmpgt_epi32_mask(literals, words_of(HFL_LONG_LITERALS - 1)) |
            simde_mm512_cmpgt_epi32_mask(matches, words_of(HFL_LONG_MATCH - 1));
        hfl_write_long_extras(&streams[HFL_STREAM_LONG_EXTRAS], batch, first, active & long_ones);
    }
}

/* ---- Joining: 64 sequences a step, one in each byte, widened a quarter at a time ---- */

/* The stream's next bytes in the chosen places, and zeros. */
HFL_INLINE vec512 take(hfl_reader *stream, uint64_t chosen) {
    const vec512 bytes = simde_mm512_loadu_si512(stream->at);
    stream->at += __builtin_popcountll(chosen);
    return expand_bytes(simde_mm512_setzero_si512(), chosen, bytes);
}

/* One quarter of the bytes, each as byte `place` of an otherwise empty word. */
HFL_INLINE vec512 widen(vec512 bytes, unsigned quarter, unsigned place) {
    const vec512 sources = simde_mm512_add_epi32(word_numbers(), words_of(quarter * WORDS));
    return simde_mm512_maskz_permutexvar_epi8(UINT64_C(0x1111111111111111) << place,
                                              simde_mm512_mullo_epi32(sources, words_of(0x01010101)), bytes);
}

/* Stores each field plus its extra, adds them to the 64-bit `sums`, and returns which extras are full. */
HFL_INLINE uint64_t take_lengths(hfl_reader *stream, uint32_t *lengths, vec512 *sums, vec512 fields,
                                 unsigned full) {
    const vec512 extras = take(stream, simde_mm512_cmpeq_epi8_mask(fields, bytes_of(full)));
    HFL_UNROLL
    for (unsigned quarter = 0; quarter < QUARTERS; quarter++) {
        simde_mm512_storeu_si512(lengths + quarter * WORDS,
                                 simde_mm512_add_epi32(widen(fields, quarter, 0), widen(extras, quarter, 0)));
    }
    const vec512 zero = simde_mm512_setzero_si512();
    *sums = simde_mm512_add_epi64(
        *sums, simde_mm512_add_epi64(simde_mm512_sad_epu8(fields, zero), simde_mm512_sad_epu8(extras, zero)));
    return simde_mm512_cmpeq_epi8_mask(extras, bytes_of(HFL_EXTRA_FULL));
}

/* For each sequence, the one that spells out its offset: 0 to 15 in its own quarter, -16 to -1 in the one
 * before. Each round follows one link, and so doubles the length of chain that is resolved. */
HFL_INLINE vec512 trace_repeats(vec512 classes, uint64_t fresh) {
    const vec512 distances = simde_mm512_maskz_add_epi8(~fresh, classes, bytes_of(1));
    vec512 sources = simde_mm512_sub_epi8(byte_numbers(), distances);
    HFL_UNROLL
    for (unsigned round = 0; round < 4; round++) {
        /* A negative index shuffles in 0, so the minimum keeps it. */
        sources = simde_mm512_min_epi8(sources, simde_mm512_shuffle_epi8(sources, sources));
    }
    return sources;
}

HFL_INLINE void take_offsets(hfl_reader *streams, uint32_t *offsets, uint64_t with_class) {
    const vec512 classes = take(&streams[HFL_STREAM_CLASSES], with_class);
    const uint64_t fresh = simde_mm512_cmpge_epu8_mask(classes, bytes_of(HFL_CLASS_NEAR));
    const uint64_t far = simde_mm512_cmpge_epu8_mask(classes, bytes_of(HFL_CLASS_FAR));
    const vec512 low = take(&streams[HFL_STREAM_LOW_BYTES], fresh);
    const vec512 high = simde_mm512_mask_sub_epi8(take(&streams[HFL_STREAM_HIGH_BYTES], far), ~far, classes,
                                                  bytes_of(HFL_CLASS_NEAR));
    const vec512 top = simde_mm512_subs_epu8(classes, bytes_of(HFL_CLASS_FAR));
    const vec512 sources = trace_repeats(classes, fresh);

    vec512 before = simde_mm512_loadu_si512(offsets - WORDS);
    HFL_UNROLL
    for (unsigned quarter = 0; quarter < QUARTERS; quarter++) {
        const vec512 value = ternary_logic(widen(low, quarter, 0), widen(high, quarter, 1),
                                           widen(top, quarter, 2), TERNARY_A | TERNARY_B | TERNARY_C);
        const vec512 base = simde_mm512_mask_mov_epi32(words_of(1), (simde__mmask16)(far >> quarter * WORDS),
                                                       words_of(1 + HFL_NEAR_OFFSETS));
        before = simde_mm512_permutex2var_epi32(simde_mm512_add_epi32(value, base),
                                                widen(sources, quarter, 0), before);
        simde_mm512_storeu_si512(offsets + quarter * WORDS, before);
    }
}

HFL_INLINE uint64_t sum_of_lanes(vec512 sums) {
    uint64_t lanes[8];
    simde_mm512_storeu_si512(lanes, sums);
    return lanes[0] + lanes[1] + lanes[2] + lanes[3] + lanes[4] + lanes[5] + lanes[6] + lanes[7];
}

static bool join(hfl_sequence_batch *batch, hfl_batch_totals *totals,
                 hfl_reader streams[HFL_SEQUENCE_STREAMS]) {
    vec512 literal_sums = simde_mm512_setzero_si512();
    vec512 match_sums = literal_sums;
    *totals = (hfl_batch_totals){0, 0};
    for (size_t first = 0; first < batch->count; first += BYTES) {
        const uint64_t active = low_mask(batch->count - first);
        const vec512 tokens = take(&streams[HFL_STREAM_TOKENS], active);
        const vec512 literals = simde_mm512_and_si512(tokens, bytes_of(HFL_TOKEN_LITERALS_FULL));
        const vec512 matches = simde_mm512_maskz_add_epi8(
            active,
            simde_mm512_and_si512(simde_mm512_srli_epi16(tokens, HFL_TOKEN_MATCH_SHIFT),
                                  bytes_of(HFL_TOKEN_MATCH_FULL)),
            bytes_of(HFL_MATCH_LENGTH_MIN));
        const uint64_t long_literals =
            take_lengths(&streams[HFL_STREAM_LITERAL_EXTRAS], batch->literal_lengths + first, &literal_sums,
                         literals, HFL_TOKEN_LITERALS_FULL);
        const uint64_t long_matches =
            take_lengths(&streams[HFL_STREAM_MATCH_EXTRAS], batch->match_lengths + first, &match_sums,
                         matches, HFL_MATCH_LENGTH_MIN + HFL_TOKEN_MATCH_FULL);
        take_offsets(streams, batch->offsets + HFL_OFFSET_HISTORY + first,
                     active & ~simde_mm512_test_epi8_mask(tokens, bytes_of(HFL_TOKEN_SAME_OFFSET)));
        hfl_read_long_extras(&streams[HFL_STREAM_LONG_EXTRAS], batch, totals, first,
                             long_literals | long_matches);
    }
    totals->literals += sum_of_lanes(literal_sums);
    totals->matched += sum_of_lanes(match_sums);
    return hfl_streams_sufficed(streams);
}

void hfl_install_avx512_match(hfl_match_kernels *kernels) {
    kernels->look_up = hfl_look_up_tile;
    kernels->split = split;
    kernels->join = join;
    kernels->copy = hfl_copy_sequences;
}
