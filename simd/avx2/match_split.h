/* `split` with byte shuffles. NEON has no cheap form of its permutes and masks, and keeps the scalar loop. */
#ifndef HFL_SIMD_AVX2_MATCH_SPLIT_H
#define HFL_SIMD_AVX2_MATCH_SPLIT_H

#include "kernels/scalar/bit_places.h"
#include "simd/common/match_steps.h"

/* The bytes of `offset - 1`, lowest first, for a batch's history and then its sequences. */
typedef struct {
    uint8_t planes[OFFSET_PLANES][HFL_OFFSET_HISTORY + HFL_BATCH_SEQUENCES];
} batch_offsets;

/* Two vectors of 16-bit numbers, each packed from 16 words, to bytes in the order of those words. */
HFL_INLINE vec256 saturate_to_bytes(vec256 front, vec256 back) {
    return simde_mm256_permutevar8x32_epi32(simde_mm256_packus_epi16(front, back),
                                            simde_mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

/* A step's lengths less `base`, kept between 0 and 255. */
HFL_INLINE vec256 lengths_above(const uint32_t *lengths, int base) {
    vec256 halves[2];
    HFL_UNROLL
    for (size_t half = 0; half < 2; half++, lengths += HALF) {
        const vec256 packed = simde_mm256_packs_epi32(simde_mm256_loadu_si256(lengths),
                                                      simde_mm256_loadu_si256(lengths + HALF / 2));
        halves[half] = simde_mm256_add_epi16(packed, simde_mm256_set1_epi16((int16_t)-base));
    }
    return saturate_to_bytes(halves[0], halves[1]);
}

/* Fills a step of each plane, from place `first` of the batch's offsets. */
HFL_INLINE void make_planes(batch_offsets *made, const hfl_sequence_batch *batch, size_t first) {
    vec256 words[4];
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        words[i] = simde_mm256_add_epi32(simde_mm256_loadu_si256(batch->offsets + first + i * HALF / 2),
                                         simde_mm256_set1_epi32(-1));
    }
    HFL_UNROLL
    for (size_t plane = 0; plane < OFFSET_PLANES; plane++) {
        vec256 lowest[4];
        HFL_UNROLL
        for (size_t i = 0; i < 4; i++) {
            lowest[i] = simde_mm256_and_si256(words[i], simde_mm256_set1_epi32(0xFF));
            words[i] = simde_mm256_srli_epi32(words[i], 8);
        }
        simde_mm256_storeu_si256(made->planes[plane] + first,
                                 saturate_to_bytes(simde_mm256_packs_epi32(lowest[0], lowest[1]),
                                                   simde_mm256_packs_epi32(lowest[2], lowest[3])));
    }
}

/* One plane of the sequences `back` places before those of the step from `first`. */
HFL_INLINE vec256 plane_before(const batch_offsets *offsets, size_t plane, size_t first, size_t back) {
    return simde_mm256_loadu_si256(offsets->planes[plane] + HFL_OFFSET_HISTORY + first - back);
}

/* The class of the nearest sequence that has the same offset, or HFL_CLASS_NEAR where none has. */
HFL_INLINE vec256 repeat_classes(const batch_offsets *offsets, size_t first) {
    vec256 classes = bytes_of(HFL_CLASS_NEAR);
    vec256 found = simde_mm256_setzero_si256();
    HFL_NO_UNROLL
    for (size_t back = 1; back <= HFL_OFFSET_HISTORY; back++) {
        vec256 same = bytes_of(0xFF);
        HFL_UNROLL
        for (size_t plane = 0; plane < OFFSET_PLANES; plane++) {
            same = simde_mm256_and_si256(same,
                                         simde_mm256_cmpeq_epi8(plane_before(offsets, plane, first, 0),
                                                                plane_before(offsets, plane, first, back)));
        }
        found = simde_mm256_or_si256(found, same);
        classes = simde_mm256_add_epi8(classes, found);
    }
    return classes;
}

/* Appends the bytes in the lanes where `chosen` is all ones. It writes up to 8 bytes past them. */
HFL_INLINE void put(hfl_writer *stream, vec256 chosen, vec256 bytes, const hfl_bit_places *table) {
    const uint32_t mask = (uint32_t)simde_mm256_movemask_epi8(chosen);
    const simde__m128i quarters[4] = {
        first_half(bytes), simde_mm_unpackhi_epi64(first_half(bytes), first_half(bytes)), second_half(bytes),
        simde_mm_unpackhi_epi64(second_half(bytes), second_half(bytes))};
    uint8_t *at = stream->at;
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        const uint8_t bits = (uint8_t)(mask >> 8 * i);
        const simde__m128i places = simde_mm_loadl_epi64((const void *)&table->places[bits]);
        simde_mm_storel_epi64((void *)at, simde_mm_shuffle_epi8(quarters[i], places));
        at += table->counts[bits];
    }
    stream->at = at;
}

/* Returns the token's field, and adds the lanes whose extra is full to `long_ones`. */
HFL_INLINE vec256 put_lengths(hfl_writer *stream, vec256 *long_ones, vec256 active, const uint32_t *lengths,
                              int least, unsigned full, const hfl_bit_places *table) {
    const vec256 fields = simde_mm256_min_epu8(lengths_above(lengths, least), bytes_of(full));
    const vec256 extras = lengths_above(lengths, least + (int)full);
    put(stream, simde_mm256_and_si256(active, simde_mm256_cmpeq_epi8(fields, bytes_of(full))), extras, table);
    *long_ones = simde_mm256_or_si256(*long_ones, simde_mm256_cmpeq_epi8(extras, bytes_of(HFL_EXTRA_FULL)));
    return fields;
}

/* Returns the token's bit. */
HFL_INLINE vec256 put_offsets(hfl_writer *streams, vec256 active, const batch_offsets *offsets, size_t first,
                              const hfl_bit_places *table) {
    const unsigned near_pages = HFL_NEAR_OFFSETS >> 8;
    const vec256 middle = plane_before(offsets, 1, first, 0);
    /* The top byte of a far offset's own number, plus 1; and 0 for a near offset. */
    const vec256 above =
        simde_mm256_sub_epi8(plane_before(offsets, 2, first, 0), at_least(middle, near_pages));
    const vec256 near = simde_mm256_cmpeq_epi8(above, simde_mm256_setzero_si256());
    const vec256 spelled =
        simde_mm256_blendv_epi8(simde_mm256_add_epi8(above, bytes_of(HFL_CLASS_FAR - 1)),
                                simde_mm256_add_epi8(middle, bytes_of(HFL_CLASS_NEAR)), near);
    const vec256 repeats = repeat_classes(offsets, first);
    const vec256 same = simde_mm256_cmpeq_epi8(repeats, simde_mm256_setzero_si256());
    const vec256 fresh =
        simde_mm256_and_si256(active, simde_mm256_cmpeq_epi8(repeats, bytes_of(HFL_CLASS_NEAR)));
    put(&streams[HFL_STREAM_CLASSES], simde_mm256_andnot_si256(same, active),
        simde_mm256_blendv_epi8(repeats, spelled, fresh), table);
    put(&streams[HFL_STREAM_LOW_BYTES], fresh, plane_before(offsets, 0, first, 0), table);
    put(&streams[HFL_STREAM_HIGH_BYTES], simde_mm256_andnot_si256(near, fresh),
        simde_mm256_sub_epi8(middle, bytes_of(near_pages)), table);
    return simde_mm256_and_si256(same, bytes_of(HFL_TOKEN_SAME_OFFSET));
}

/* As `split` in kernels/match.h. */
static void hfl_split_by_shuffles(hfl_writer streams[HFL_SEQUENCE_STREAMS], const hfl_sequence_batch *batch) {
    const hfl_bit_places *table = hfl_bit_places_table();
    /* The planes have a pass of their own, since a load across two recent stores would wait for both. */
    batch_offsets offsets;
    make_planes(&offsets, batch, 0);
    for (size_t first = 0; first < batch->count; first += STEP) {
        make_planes(&offsets, batch, HFL_OFFSET_HISTORY + first);
    }
    for (size_t first = 0; first < batch->count; first += STEP) {
        const vec256 active = active_lanes(batch, first);
        vec256 long_ones = simde_mm256_setzero_si256();
        const vec256 literals =
            put_lengths(&streams[HFL_STREAM_LITERAL_EXTRAS], &long_ones, active,
                        batch->literal_lengths + first, 0, HFL_TOKEN_LITERALS_FULL, table);
        const vec256 matches =
            put_lengths(&streams[HFL_STREAM_MATCH_EXTRAS], &long_ones, active, batch->match_lengths + first,
                        HFL_MATCH_LENGTH_MIN, HFL_TOKEN_MATCH_FULL, table);
        const vec256 same = put_offsets(streams, active, &offsets, first, table);
        simde_mm256_storeu_si256(streams[HFL_STREAM_TOKENS].at + first,
                                 simde_mm256_or_si256(simde_mm256_slli_epi16(matches, HFL_TOKEN_MATCH_SHIFT),
                                                      simde_mm256_or_si256(same, literals)));
        hfl_write_long_extras(&streams[HFL_STREAM_LONG_EXTRAS], batch, first,
                              (unsigned)simde_mm256_movemask_epi8(simde_mm256_and_si256(long_ones, active)));
    }
    streams[HFL_STREAM_TOKENS].at += batch->count;
}

#endif
