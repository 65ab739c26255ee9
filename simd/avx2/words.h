/* The vector half of the packer: symbols to codewords by byte shuffles, and codewords to 64-bit words.
 *
 * Codewords are handled inverted. In a complete canonical code an inverted codeword is less than the
 * number of symbols, whatever its length, so it fits a byte. */
#ifndef HFL_SIMD_AVX2_WORDS_H
#define HFL_SIMD_AVX2_WORDS_H

#include "kernels/entropy.h"
#include "simd/avx2/rows.h"

enum {
    VECTOR = 32,
    /* Two vectors share each load of a row. */
    STEP_VECTORS = 2,
    STEP = STEP_VECTORS * VECTOR
};

typedef struct {
    symbol_row codewords[ROWS_MAX];
    vec256 lengths[ROWS_MAX]; /* those of the even symbols in the low nibbles, of the odd ones above */
} code_rows;

/* Bits at the bottom of equal fields, and their lengths in fields of the same size. */
typedef struct {
    vec256 bits;
    vec256 lengths;
} fields;

static void fill_code_rows(code_rows *rows, const hfl_byte_code *code) {
    uint8_t inverted[HFL_SYMBOLS];
    for (size_t i = 0; i < HFL_SYMBOLS; i++) {
        inverted[i] = (uint8_t)((1U << code->lengths[i]) - 1 - code->codewords[i]);
    }
    fill_rows(rows->codewords, inverted, ROWS_MAX);
    symbol_row lengths[ROWS_MAX];
    fill_rows(lengths, code->lengths, ROWS_MAX);
    for (size_t i = 0; i < ROWS_MAX; i++) {
        rows->lengths[i] = simde_mm256_or_si256(lengths[i].even, simde_mm256_slli_epi16(lengths[i].odd, 4));
    }
}

/* A lookup under way. It is complete once it has been through the rows of all its symbols. */
typedef struct {
    vec256 places;
    symbol_row codewords;
    vec256 lengths;
} lookup;

HFL_INLINE lookup start_lookup(vec256 symbols) {
    const vec256 zero = simde_mm256_setzero_si256();
    return (lookup){places_in_first_row(symbols), {zero, zero}, zero};
}

HFL_INLINE void look_up_rows(lookup found[STEP_VECTORS], const code_rows *rows, size_t first, size_t end) {
    HFL_UNROLL
    for (size_t row = first; row < end; row++) {
        const vec256 even = pinned(rows->codewords[row].even);
        const vec256 odd = pinned(rows->codewords[row].odd);
        const vec256 lengths = pinned(rows->lengths[row]);
        HFL_UNROLL
        for (size_t i = 0; i < STEP_VECTORS; i++) {
            lookup *one = &found[i];
            one->places = row == 0 ? one->places : places_in_next_row(one->places);
            one->codewords.even = pick_also(one->codewords.even, even, one->places);
            one->codewords.odd = pick_also(one->codewords.odd, odd, one->places);
            one->lengths = pick_also(one->lengths, lengths, one->places);
        }
    }
}

HFL_INLINE fields end_lookup(lookup found, vec256 symbols) {
    const symbol_row lengths = {found.lengths, simde_mm256_srli_epi16(found.lengths, 4)};
    return (fields){pick_by_parity(found.codewords, symbols),
                    simde_mm256_and_si256(pick_by_parity(lengths, symbols), every_byte(0x0F))};
}

/* Byte `index` of every 32 bits, alone in them. */
HFL_INLINE vec256 pick_byte(vec256 bytes, int index) {
    const int32_t first = (int32_t)0x80808000 + index;
    return simde_mm256_shuffle_epi8(bytes, simde_mm256_setr_epi32(first, first + 4, first + 8, first + 12,
                                                                  first, first + 4, first + 8, first + 12));
}

HFL_INLINE vec256 low_halves(vec256 words) {
    return simde_mm256_and_si256(words, pinned(simde_mm256_set1_epi64x(UINT32_MAX)));
}

HFL_INLINE vec256 high_halves(vec256 words) {
    return simde_mm256_srli_epi64(words, 32);
}

/* Four codewords to a word. Of every eight, `quads[0]` gets the first four and `quads[1]` the others. */
HFL_INLINE void join_quads(fields quads[2], fields bytes) {
    const vec256 firsts = simde_mm256_and_si256(bytes.bits, pinned(simde_mm256_set1_epi32(UINT8_MAX)));
    const vec256 front = simde_mm256_or_si256(simde_mm256_sllv_epi32(firsts, pick_byte(bytes.lengths, 1)),
                                              pick_byte(bytes.bits, 1));
    const vec256 back = simde_mm256_or_si256(
        simde_mm256_sllv_epi32(pick_byte(bytes.bits, 2), simde_mm256_srli_epi32(bytes.lengths, 24)),
        simde_mm256_srli_epi32(bytes.bits, 24));
    const vec256 pair_lengths = simde_mm256_maddubs_epi16(bytes.lengths, every_byte(1));
    const vec256 first_back_lengths =
        simde_mm256_madd_epi16(pair_lengths, pinned(simde_mm256_set1_epi64x(0x10000)));
    const vec256 lengths = simde_mm256_madd_epi16(pair_lengths, pinned(simde_mm256_set1_epi16(1)));
    quads[0].bits =
        simde_mm256_or_si256(simde_mm256_sllv_epi64(low_halves(front), first_back_lengths), low_halves(back));
    quads[1].bits = simde_mm256_or_si256(
        simde_mm256_sllv_epi64(high_halves(front), simde_mm256_srli_epi64(pair_lengths, 48)),
        high_halves(back));
    quads[0].lengths = low_halves(lengths);
    quads[1].lengths = high_halves(lengths);
}

/* Eight codewords to a word, which is right only if they fit. */
HFL_INLINE fields join_octets(const fields quads[2]) {
    return (fields){
        simde_mm256_or_si256(simde_mm256_sllv_epi64(quads[0].bits, quads[1].lengths), quads[1].bits),
        simde_mm256_add_epi64(quads[0].lengths, quads[1].lengths)};
}

#endif
