/* The portable packer, as steps that a vector set can compile under its own flags and mix with its own.
 * Codewords are joined into words, which are appended to the bitstream with one eight-byte store each. */
#ifndef HFL_KERNELS_COMMON_PACK_H
#define HFL_KERNELS_COMMON_PACK_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/common/registers.h"
#include "kernels/entropy.h"

enum {
    HFL_WORD_BITS_MAX = 56,
    HFL_WORD_SYMBOLS = HFL_WORD_BITS_MAX / HFL_CODE_LENGTH_MAX,
    /* Words that are built side by side, as each is one chain of dependent steps. */
    HFL_WORDS_AT_ONCE = 3,
    /* With fewer symbols, it is quicker to make a piece for each than all 256. */
    HFL_PIECES_FROM = 192
};

typedef struct {
    /* The byte that is not yet full, and its 0 to 7 bits, at the top of `pending`. */
    uint8_t *at;
    uint64_t pending;
    size_t pending_length;
} hfl_word_writer;

/* `word` has up to HFL_WORD_BITS_MAX bits at its top, and zeros below. */
HFL_INLINE void hfl_append_word(hfl_word_writer *writer, uint64_t word, size_t length) {
    const uint64_t joined = writer->pending | word >> writer->pending_length;
    const size_t joined_length = writer->pending_length + length;
    hfl_store_be64(writer->at, joined);
    writer->at += joined_length / 8;
    writer->pending_length = joined_length % 8;
    writer->pending = joined << (joined_length & 56);
}

HFL_INLINE uint32_t hfl_bits_written(const hfl_word_writer *writer, const uint8_t *bits) {
    return (uint32_t)(8 * (size_t)(writer->at - bits) + writer->pending_length);
}

/* Sets the mark of the lane that starts here, and returns its number of symbols. */
HFL_INLINE size_t hfl_start_lane(hfl_lanes *lanes, size_t lane, const hfl_word_writer *writer,
                                 const uint8_t *bits) {
    lanes->marks[lane] = hfl_bits_written(writer, bits);
    return hfl_min(lanes->stride, lanes->symbols - lane * lanes->stride);
}

/* A piece is a codeword at the top of 64 bits with its length at the bottom, so that one load gives the
 * bits to join, the count to shift by and the length to add. */
HFL_INLINE uint64_t hfl_make_piece(const hfl_byte_code *code, size_t symbol) {
    const uint64_t length = code->lengths[symbol];
    return (uint64_t)code->codewords[symbol] << (-length % 64) | length;
}

HFL_INLINE void hfl_make_pieces(uint64_t pieces[HFL_SYMBOLS], const hfl_byte_code *code) {
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        pieces[symbol] = hfl_make_piece(code, symbol);
    }
}

/* Each word is built from its last symbol backwards. */
HFL_INLINE void hfl_pack_words(hfl_word_writer *writer, const uint8_t *src, size_t word_count,
                               size_t word_symbols, const uint64_t pieces[HFL_SYMBOLS]) {
    uint64_t words[HFL_WORDS_AT_ONCE];
    uint64_t lengths[HFL_WORDS_AT_ONCE];
    HFL_UNROLL
    for (size_t i = 0; i < word_count; i++) {
        words[i] = lengths[i] = pieces[src[(i + 1) * word_symbols - 1]];
    }
    HFL_UNROLL
    for (size_t back = 2; back <= word_symbols; back++) {
        HFL_UNROLL
        for (size_t i = 0; i < word_count; i++) {
            const uint64_t piece = pieces[src[(i + 1) * word_symbols - back]];
            words[i] = piece | words[i] >> piece % 64;
            lengths[i] += piece;
            HFL_PIN(words[i]);
            HFL_PIN(lengths[i]);
        }
    }
    HFL_UNROLL
    for (size_t i = 0; i < word_count; i++) {
        hfl_append_word(writer, words[i] & ~(uint64_t)UINT8_MAX, (uint8_t)lengths[i]);
    }
}

HFL_INLINE void hfl_pack_symbols(hfl_word_writer *writer, const uint8_t *src, size_t count,
                                 const uint64_t pieces[HFL_SYMBOLS]) {
    const size_t step = (size_t)HFL_WORDS_AT_ONCE * HFL_WORD_SYMBOLS;
    const uint8_t *const end = src + count;
    for (const uint8_t *steps_end = end - count % step; src < steps_end; src += step) {
        hfl_pack_words(writer, src, HFL_WORDS_AT_ONCE, HFL_WORD_SYMBOLS, pieces);
    }
    for (; end - src >= HFL_WORD_SYMBOLS; src += HFL_WORD_SYMBOLS) {
        hfl_pack_words(writer, src, 1, HFL_WORD_SYMBOLS, pieces);
    }
    for (; src < end; src++) {
        hfl_pack_words(writer, src, 1, 1, pieces);
    }
}

/* As `pack` in kernels/entropy.h. */
static inline void hfl_portable_pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src,
                                     const hfl_byte_code *code) {
    uint64_t pieces[HFL_SYMBOLS];
    if (lanes->symbols >= HFL_PIECES_FROM) {
        hfl_make_pieces(pieces, code);
    } else {
        for (size_t i = 0; i < lanes->symbols; i++) {
            pieces[src[i]] = hfl_make_piece(code, src[i]);
        }
    }
    hfl_word_writer writer = {.at = bits};
    for (size_t lane = 0; lane < lanes->count; lane++) {
        const size_t count = hfl_start_lane(lanes, lane, &writer, bits);
        hfl_pack_symbols(&writer, src + lane * lanes->stride, count, pieces);
    }
    lanes->marks[lanes->count] = hfl_bits_written(&writer, bits);
}

#endif
