/* Packs 32 symbols at a time: looks up their codewords with byte shuffles, joins neighbours until eight
 * share a 64-bit word, and appends the four words. That works for symbols below 128 whose words fit. Any
 * other vector goes through the portable steps, which are as fast as shuffling through all 256 symbols.
 *
 * Codewords are handled inverted. In a complete canonical code an inverted codeword is less than the
 * number of symbols, whatever its length, so it fits a byte. */
#include <simde/x86/avx2.h>

#include "kernels/common/pack.h"
#include "simd/avx2/entropy.h"

enum {
    VECTOR = 32,
    VECTOR_WORDS = 4,
    /* A shuffle looks up a row of 16 symbols, and a chain of four shuffles a page of 64. */
    ROW = 16,
    PAGE_ROWS = 4,
    PAGE = PAGE_ROWS * ROW,
    ASCII = 2 * PAGE,
    /* Shorter lanes are mostly their ends, and longer codewords seldom fit eight to a word. */
    STRIDE_MIN = 2 * VECTOR,
    MEAN_LENGTH_MAX = 6,
    /* The lanes left to the portable steps after one in which a third of the vectors failed. */
    PAUSE_LANES = 7
};

/* Each row is stored XORed with the row before. A symbol picks a byte from every row up to its own, and
 * zero from the later ones, so the XOR of all that it picks is the byte of its own row. */
typedef struct {
    simde__m256i rows[PAGE_ROWS];
} page_table;

typedef struct {
    page_table codewords[2];
    page_table lengths; /* of the first page in the low nibbles, of the second in the high ones */
    uint64_t pieces[HFL_SYMBOLS];
} code_tables;

/* Bits at the bottom of equal fields, and their lengths in fields of the same size. */
typedef struct {
    simde__m256i bits;
    simde__m256i lengths;
} fields;

/* Words wait here while the next vector is worked on, so that appending never waits for joining. */
typedef struct {
    uint64_t words[VECTOR_WORDS];
    uint64_t lengths[VECTOR_WORDS];
} word_queue;

static void fill_page(page_table *page, const uint8_t bytes[PAGE]) {
    simde__m256i previous = simde_mm256_setzero_si256();
    for (size_t i = 0; i < PAGE_ROWS; i++) {
        const simde__m256i row = simde_mm256_broadcastsi128_si256(simde_mm_loadu_si128(bytes + i * ROW));
        page->rows[i] = simde_mm256_xor_si256(row, previous);
        previous = row;
    }
}

static void fill_tables(code_tables *tables, const hfl_byte_code *code) {
    uint8_t inverted[ASCII];
    for (size_t i = 0; i < ASCII; i++) {
        inverted[i] = (uint8_t)((1U << code->lengths[i]) - 1 - code->codewords[i]);
    }
    uint8_t nibbles[PAGE];
    for (size_t i = 0; i < PAGE; i++) {
        nibbles[i] = (uint8_t)(code->lengths[i] | code->lengths[PAGE + i] << 4);
    }
    fill_page(&tables->codewords[0], inverted);
    fill_page(&tables->codewords[1], inverted + PAGE);
    fill_page(&tables->lengths, nibbles);
    hfl_make_pieces(tables->pieces, code);
}

HFL_INLINE simde__m256i look_up_page(const page_table *page, simde__m256i symbols) {
    const simde__m256i place = simde_mm256_and_si256(symbols, simde_mm256_set1_epi8(PAGE - 1));
    simde__m256i found = simde_mm256_setzero_si256();
    HFL_UNROLL
    for (int i = 0; i < PAGE_ROWS; i++) {
        const simde__m256i index = simde_mm256_sub_epi8(place, simde_mm256_set1_epi8((int8_t)(i * ROW)));
        found = simde_mm256_xor_si256(found, simde_mm256_shuffle_epi8(page->rows[i], index));
    }
    return found;
}

HFL_INLINE fields look_up(const code_tables *tables, simde__m256i symbols) {
    const simde__m256i in_second_page = simde_mm256_add_epi8(symbols, symbols);
    const simde__m256i nibbles = look_up_page(&tables->lengths, symbols);
    const simde__m256i lengths =
        simde_mm256_blendv_epi8(nibbles, simde_mm256_srli_epi16(nibbles, 4), in_second_page);
    return (fields){
        .bits = simde_mm256_blendv_epi8(look_up_page(&tables->codewords[0], symbols),
                                        look_up_page(&tables->codewords[1], symbols), in_second_page),
        .lengths = simde_mm256_and_si256(lengths, simde_mm256_set1_epi8(0x0F)),
    };
}

/* Byte `index` of every 32 bits, alone in them. */
HFL_INLINE simde__m256i pick_byte(simde__m256i bytes, int index) {
    const int32_t first = (int32_t)0x80808000 + index;
    return simde_mm256_shuffle_epi8(bytes, simde_mm256_setr_epi32(first, first + 4, first + 8, first + 12,
                                                                  first, first + 4, first + 8, first + 12));
}

/* Four symbols to 32 bits. A field is right only if its length is at most 32. */
HFL_INLINE fields join_quads(fields bytes) {
    const simde__m256i low_byte = simde_mm256_set1_epi32(UINT8_MAX);
    const simde__m256i pair_lengths = simde_mm256_maddubs_epi16(bytes.lengths, simde_mm256_set1_epi8(1));
    const simde__m256i front = simde_mm256_or_si256(
        simde_mm256_sllv_epi32(simde_mm256_and_si256(bytes.bits, low_byte), pick_byte(bytes.lengths, 1)),
        pick_byte(bytes.bits, 1));
    const simde__m256i back = simde_mm256_or_si256(
        simde_mm256_sllv_epi32(pick_byte(bytes.bits, 2), simde_mm256_srli_epi32(bytes.lengths, 24)),
        simde_mm256_srli_epi32(bytes.bits, 24));
    return (fields){
        .bits = simde_mm256_or_si256(simde_mm256_sllv_epi32(front, simde_mm256_srli_epi32(pair_lengths, 16)),
                                     back),
        .lengths = simde_mm256_madd_epi16(pair_lengths, simde_mm256_set1_epi16(1)),
    };
}

HFL_INLINE fields join_words(fields quads) {
    const simde__m256i front = simde_mm256_and_si256(quads.bits, simde_mm256_set1_epi64x(UINT32_MAX));
    return (fields){
        .bits = simde_mm256_or_si256(simde_mm256_sllv_epi64(front, simde_mm256_srli_epi64(quads.lengths, 32)),
                                     simde_mm256_srli_epi64(quads.bits, 32)),
        .lengths = simde_mm256_sad_epu8(quads.lengths, simde_mm256_setzero_si256()),
    };
}

HFL_INLINE bool joined_correctly(simde__m256i symbols, fields quads, fields words) {
    const simde__m256i too_long = simde_mm256_or_si256(
        simde_mm256_cmpgt_epi32(quads.lengths, simde_mm256_set1_epi32(32)),
        simde_mm256_cmpgt_epi32(words.lengths, simde_mm256_set1_epi32(HFL_WORD_BITS_MAX)));
    return simde_mm256_movemask_epi8(simde_mm256_or_si256(symbols, too_long)) == 0;
}

/* Undoes the inversion and moves each word to the top. */
HFL_INLINE void enqueue(word_queue *queue, fields words) {
    const simde__m256i upright = simde_mm256_xor_si256(words.bits, simde_mm256_set1_epi8(-1));
    const simde__m256i spare = simde_mm256_sub_epi64(simde_mm256_set1_epi64x(64), words.lengths);
    simde_mm256_storeu_si256(queue->words, simde_mm256_sllv_epi64(upright, spare));
    simde_mm256_storeu_si256(queue->lengths, words.lengths);
}

/* Volatile, because loading the words is much cheaper than extracting them from vectors. */
HFL_INLINE void append_queue(hfl_word_writer *writer, const volatile word_queue *queue) {
    HFL_UNROLL
    for (size_t i = 0; i < VECTOR_WORDS; i++) {
        hfl_append_word(writer, queue->words[i], (size_t)queue->lengths[i]);
    }
}

/* Returns how many of the symbols were tried as a vector in vain. */
HFL_INLINE size_t pack_lane(hfl_word_writer *writer, const uint8_t *src, size_t count,
                            const code_tables *tables) {
    _Alignas(VECTOR) word_queue queue = {0};
    size_t missed = 0;
    for (const uint8_t *end = src + count / VECTOR * VECTOR; src < end; src += VECTOR) {
        const simde__m256i symbols = simde_mm256_loadu_si256(src);
        const fields quads = join_quads(look_up(tables, symbols));
        const fields words = join_words(quads);
        append_queue(writer, &queue);
        if (HFL_LIKELY(joined_correctly(symbols, quads, words))) {
            enqueue(&queue, words);
        } else {
            hfl_pack_symbols(writer, src, VECTOR, tables->pieces);
            queue = (word_queue){0};
            missed += VECTOR;
        }
    }
    append_queue(writer, &queue);
    hfl_pack_symbols(writer, src, count % VECTOR, tables->pieces);
    return missed;
}

void hfl_avx2_pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code) {
    if (lanes->stride < STRIDE_MIN || lanes->symbols < HFL_PIECES_FROM ||
        lanes->marks[lanes->count] > MEAN_LENGTH_MAX * lanes->symbols) {
        hfl_portable_pack(bits, lanes, src, code);
        return;
    }
    code_tables tables;
    fill_tables(&tables, code);
    hfl_word_writer writer = {.at = bits};
    size_t pause_end = 0;
    for (size_t lane = 0; lane < lanes->count; lane++) {
        const uint8_t *const symbols = src + lane * lanes->stride;
        const size_t count = hfl_start_lane(lanes, lane, &writer, bits);
        if (lane < pause_end) {
            hfl_pack_symbols(&writer, symbols, count, tables.pieces);
        } else if (pack_lane(&writer, symbols, count, &tables) > count / 3) {
            pause_end = lane + 1 + PAUSE_LANES;
        }
    }
    lanes->marks[lanes->count] = hfl_bits_written(&writer, bits);
}
