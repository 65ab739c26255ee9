/* Packs 64 symbols a step. Vectors join their codewords into words of four, or of eight where the code is
 * short enough, and the integer units append those to the bitstream meanwhile. */
#include "kernels/common/pack.h"
#include "simd/avx2/entropy.h"
#include "simd/avx2/words.h"

enum {
    VECTOR_WORDS = 4,
    PLACES = STEP_VECTORS * VECTOR_WORDS,
    ASCII_ROWS = ROWS_MAX / 2,
    WORD_BITS_MAX = 57,
    /* Where eight codewords take more on average, too many of them overflow a word. */
    OCTET_MEAN_MAX = 48,
    STEPS_FROM = 4 * STEP,
    /* After each span, the packer reviews its short cuts: steps of ASCII, and words of eight codewords. */
    SPAN_STEPS = 64,
    SPAN = SPAN_STEPS * STEP,
    OCTETS_PAUSE = 15 * SPAN
};

typedef struct {
    uint8_t *bits;
    uint64_t latest; /* the last 64 bits of the bitstream */
    size_t last_bit; /* the place of the very last */
    /* With these in registers, BMI has instructions that spare copying `last_bit`. */
    size_t three;
    size_t seven;
} word_writer;

/* Words wait here while the next step is worked on, so that appending never waits for joining. */
typedef struct {
    _Alignas(VECTOR) uint64_t words[2][PLACES];
    uint64_t lengths[2][PLACES];
} word_queue;

typedef struct {
    code_rows rows;
    word_writer writer;
    hfl_lanes *lanes;
    size_t marked; /* the lanes that have their mark */
} packer;

/* Stores the eight bytes that end with the word, so it needs seven before the first. */
HFL_INLINE void append_word(word_writer *writer, uint64_t word, uint64_t length) {
    writer->latest = writer->latest << length | word;
    writer->last_bit += (size_t)length;
    HFL_PIN(writer->last_bit);
    hfl_store_be64(writer->bits + (writer->last_bit >> writer->three) - 7,
                   writer->latest << (~writer->last_bit & writer->seven));
}

/* A place in the queue has eight codewords, in one or two `parts`. */
HFL_INLINE void append_queue(word_writer *writer, const word_queue *queue, size_t parts, size_t first,
                             size_t end) {
    /* Loading the words is much cheaper than extracting them from the vectors that were stored. */
    HFL_PIN(queue);
    HFL_UNROLL
    for (size_t i = first * parts; i < end * parts; i++) {
        append_word(writer, queue->words[i % parts][i / parts], queue->lengths[i % parts][i / parts]);
    }
}

/* Undoes the inversion. */
HFL_INLINE void enqueue(word_queue *queue, size_t part, size_t vector, fields words) {
    const vec256 ones = simde_mm256_set1_epi8(-1);
    const vec256 upright = simde_mm256_andnot_si256(simde_mm256_sllv_epi64(ones, words.lengths),
                                                    simde_mm256_xor_si256(words.bits, ones));
    simde_mm256_storeu_si256(queue->words[part] + vector * VECTOR_WORDS, upright);
    simde_mm256_storeu_si256(queue->lengths[part] + vector * VECTOR_WORDS, words.lengths);
}

HFL_INLINE void enqueue_quads(word_queue *queue, size_t vector, fields bytes) {
    fields quads[2];
    join_quads(quads, bytes);
    enqueue(queue, 0, vector, quads[0]);
    enqueue(queue, 1, vector, quads[1]);
}

/* False if they do not fit. */
HFL_INLINE bool enqueue_octets(word_queue *queue, const fields bytes[STEP_VECTORS]) {
    vec256 longest = simde_mm256_setzero_si256();
    HFL_UNROLL
    for (size_t i = 0; i < STEP_VECTORS; i++) {
        fields quads[2];
        join_quads(quads, bytes[i]);
        const fields octets = join_octets(quads);
        enqueue(queue, 0, i, octets);
        longest = simde_mm256_max_epu8(longest, octets.lengths);
    }
    return simde_mm256_movemask_epi8(simde_mm256_cmpgt_epi8(longest, every_byte(WORD_BITS_MAX))) == 0;
}

/* Clears the bytes of a step's vector from the step's symbol `count` on. */
HFL_INLINE vec256 keep_first(vec256 bytes, size_t vector, size_t count) {
    const vec256 places = simde_mm256_set_epi64x(0x1F1E1D1C1B1A1918, 0x1716151413121110, 0x0F0E0D0C0B0A0908,
                                                 0x0706050403020100);
    return simde_mm256_and_si256(
        bytes, simde_mm256_cmpgt_epi8(simde_mm256_set1_epi8((int8_t)(count - vector * VECTOR)), places));
}

/* Sets the marks of the lanes that start in the step from symbol `at`, which starts at bit `position`.
 * Returns where the next lane starts. */
HFL_INLINE size_t mark_lanes(packer *self, size_t at, size_t position, const fields bytes[STEP_VECTORS]) {
    hfl_lanes *lanes = self->lanes;
    size_t start = self->marked * lanes->stride;
    for (; start < at + STEP && self->marked < lanes->count; start += lanes->stride) {
        const vec256 lengths = simde_mm256_add_epi8(keep_first(bytes[0].lengths, 0, start - at),
                                                    keep_first(bytes[1].lengths, 1, start - at));
        uint64_t sums[VECTOR_WORDS];
        simde_mm256_storeu_si256(sums, simde_mm256_sad_epu8(lengths, simde_mm256_setzero_si256()));
        lanes->marks[self->marked++] = (uint32_t)(position + sums[0] + sums[1] + sums[2] + sums[3]);
    }
    return start;
}

/* Packs one step of `count` symbols, which ends the block if they are fewer than STEP. */
static void pack_alone(packer *self, const uint8_t *src, size_t at, size_t count) {
    vec256 symbols[STEP_VECTORS] = {simde_mm256_setzero_si256(), simde_mm256_setzero_si256()};
    memcpy(symbols, src + at, count);
    lookup found[STEP_VECTORS] = {start_lookup(symbols[0]), start_lookup(symbols[1])};
    look_up_rows(found, &self->rows, 0, ROWS_MAX);
    const fields bytes[STEP_VECTORS] = {end_lookup(found[0], symbols[0]), end_lookup(found[1], symbols[1])};
    word_writer writer = self->writer;
    mark_lanes(self, at, writer.last_bit + 1, bytes);
    word_queue queue;
    for (size_t i = 0; i < STEP_VECTORS; i++) {
        enqueue_quads(&queue, i,
                      (fields){keep_first(bytes[i].bits, i, count), keep_first(bytes[i].lengths, i, count)});
    }
    append_queue(&writer, &queue, 2, 0, PLACES);
    self->writer = writer;
}

/* How many steps could not take each short cut. */
typedef struct {
    size_t not_ascii;
    size_t overflowed;
} misses;

/* Packs whole steps, in words of eight codewords if `parts` is 1 and of four if it is 2. */
HFL_INLINE misses pack_steps(packer *self, const uint8_t *src, size_t at, size_t end, bool seeks_ascii,
                             size_t parts) {
    word_writer writer = self->writer;
    word_queue queue = {{{0}}, {{0}}};
    size_t lane_start = self->marked * self->lanes->stride;
    misses missed = {0, 0};
    for (; at < end; at += STEP) {
        const vec256 symbols[STEP_VECTORS] = {simde_mm256_loadu_si256(src + at),
                                              simde_mm256_loadu_si256(src + at + VECTOR)};
        /* The next block is first read by sampling, which would wait for each of its scattered strips. */
        hfl_prefetch_past(src, at + self->lanes->symbols);
        size_t is_other = simde_mm256_movemask_epi8(simde_mm256_or_si256(symbols[0], symbols[1])) != 0;
        missed.not_ascii += is_other;
        is_other |= !seeks_ascii;
        HFL_PIN(is_other);
        const code_rows *rows = &self->rows;
        HFL_PIN(rows);
        /* Vector and integer work alternate, as the processor looks only so far ahead. */
        lookup found[STEP_VECTORS] = {start_lookup(symbols[0]), start_lookup(symbols[1])};
        look_up_rows(found, rows, 0, ASCII_ROWS / 2);
        append_queue(&writer, &queue, parts, 0, PLACES / 4);
        look_up_rows(found, rows, ASCII_ROWS / 2, ASCII_ROWS);
        append_queue(&writer, &queue, parts, PLACES / 4, PLACES / 2);
        if (is_other != 0) {
            look_up_rows(found, rows, ASCII_ROWS, ROWS_MAX);
        }
        append_queue(&writer, &queue, parts, PLACES / 2, PLACES);
        const fields bytes[STEP_VECTORS] = {end_lookup(found[0], symbols[0]),
                                            end_lookup(found[1], symbols[1])};
        if (lane_start < at + STEP) {
            lane_start = mark_lanes(self, at, writer.last_bit + 1, bytes);
        }
        if (parts == 1 && HFL_LIKELY(enqueue_octets(&queue, bytes))) {
            continue;
        }
        enqueue_quads(&queue, 0, bytes[0]);
        enqueue_quads(&queue, 1, bytes[1]);
        if (parts == 1) {
            missed.overflowed++;
            append_queue(&writer, &queue, 2, 0, PLACES);
            memset(queue.words[0], 0, sizeof queue.words[0]);
            memset(queue.lengths[0], 0, sizeof queue.lengths[0]);
        }
    }
    append_queue(&writer, &queue, parts, 0, PLACES);
    self->writer = writer;
    return missed;
}

void hfl_avx2_pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code) {
    if (lanes->symbols < STEPS_FROM) {
        hfl_portable_pack(bits, lanes, src, code);
        return;
    }
    /* The first step goes by way of a buffer, which has room before it. */
    uint8_t head[8 + STEP * HFL_CODE_LENGTH_MAX / 8];
    packer self;
    fill_code_rows(&self.rows, code);
    self.writer = (word_writer){head + 8, 0, SIZE_MAX, 3, 7};
    HFL_PIN(self.writer.three);
    HFL_PIN(self.writer.seven);
    self.lanes = lanes;
    self.marked = 0;
    pack_alone(&self, src, 0, STEP);
    self.writer.bits = memcpy(bits, head + 8, self.writer.last_bit / 8 + 1);

    const bool octets_may_fit = 8 * (size_t)lanes->marks[lanes->count] <= OCTET_MEAN_MAX * lanes->symbols;
    size_t octets_from = octets_may_fit ? 0 : SIZE_MAX;
    const size_t steps_end = lanes->symbols / STEP * STEP;
    misses missed = {0, 0};
    for (size_t at = STEP; at < steps_end; at += SPAN) {
        const size_t end = hfl_min(at + SPAN, steps_end);
        const bool seeks_ascii = missed.not_ascii <= SPAN_STEPS / 3;
        missed = at >= octets_from ? pack_steps(&self, src, at, end, seeks_ascii, 1)
                                   : pack_steps(&self, src, at, end, seeks_ascii, 2);
        octets_from = missed.overflowed > SPAN_STEPS / 5 ? end + OCTETS_PAUSE : octets_from;
    }
    pack_alone(&self, src, steps_end, lanes->symbols - steps_end);
    lanes->marks[lanes->count] = (uint32_t)(self.writer.last_bit + 1);
}
