#include "fuzz/content.h"

#include "corpus/corpus.h"
#include "fuzz/contexts.h"
#include "support/values.h"

enum {
    KINDS_MAX = 32,
    SAMPLE_SIZE = 128 * 1024
};

/* `size` bytes to fill at `at`, after `before` bytes of earlier pieces. */
typedef struct {
    uint8_t *at;
    size_t size;
    size_t before;
} piece;

/* Fills the piece with copies of what lies `period` bytes before it. */
static void continue_period(uint8_t *at, size_t size, size_t period) {
    for (size_t done = 0; done < size; done += period, period *= 2) {
        memcpy(at + done, at + done - period, hfl_min(period, size - done));
    }
}

static void tile(piece out, const uint8_t *pattern, size_t size) {
    const size_t first = hfl_min(size, out.size);
    memcpy(out.at, pattern, first);
    continue_period(out.at + first, out.size - first, first);
}

static void fill_from_generator(fuzz_input *input, piece out) {
    static uint8_t samples[KINDS_MAX][SAMPLE_SIZE];
    static size_t kinds;
    for (; kinds < KINDS_MAX && corpus_kind_name(kinds) != NULL; kinds++) {
        corpus_generate(samples[kinds], SAMPLE_SIZE, corpus_kind_name(kinds), 1);
    }
    const uint8_t *sample = samples[choose_below(input, kinds)];
    const size_t start = choose_size(input, 16);
    tile(out, sample + start, SAMPLE_SIZE - start);
}

/* Any size of alphabet, from even to so skewed that the rare symbols get the longest codewords. */
static void fill_from_alphabet(fuzz_input *input, piece out) {
    const size_t symbols = 1 + choose_size(input, 9) % 256;
    const size_t first = choose_below(input, 256);
    const size_t skew = choose_below(input, 8);
    corpus_random random = choose_random(input);
    for (size_t i = 0; i < out.size; i++) {
        uint64_t draws = corpus_random_next(&random);
        size_t rank = symbols;
        for (size_t round = 0; round <= skew; round++, draws >>= 8) {
            rank = (rank + (round > 0)) * (uint8_t)draws >> 8;
        }
        out.at[i] = (uint8_t)(first + rank);
    }
}

static void fill_from_input(fuzz_input *input, piece out) {
    const hfl_reader pattern = choose_bytes(input, 1 + choose_size(input, 7));
    if (hfl_reader_left(&pattern) == 0) {
        memset(out.at, 0, out.size);
    } else {
        tile(out, pattern.at, hfl_reader_left(&pattern));
    }
}

/* Earlier bytes with a few changes, which makes matches of any length at a recurring distance. */
static void fill_from_history(fuzz_input *input, piece out) {
    if (out.before == 0) {
        fill_from_generator(input, out);
        return;
    }
    continue_period(out.at, out.size, 1 + choose_size(input, 22) % out.before);
    const size_t spacing = 1 + choose_size(input, 12);
    corpus_random random = choose_random(input);
    for (size_t i = spacing; i < out.size; i += 1 + corpus_random_below(&random, spacing)) {
        out.at[i] = (uint8_t)corpus_random_next(&random);
    }
}

/* Values that call for any of the steps of a filter. */
static void fill_from_signal(fuzz_input *input, piece out) {
    const hfl_shape filter = choose_values(input);
    const signal_shape shape = {filter.width,  filter.channels, filter.big_endian, filter.decimal,
                                filter.digits, filter.row,      filter.colour,     filter.order > 1};
    generate_signal(out.at, out.size, shape, choose_random(input).state);
}

static void fill_from_bases(fuzz_input *input, piece out) {
    const size_t line_length = choose_size(input, 9);
    generate_masked_bases(out.at, out.size, line_length, choose_one_in(input, 4));
}

static void fill(fuzz_input *input, piece out) {
    static void (*const fillers[])(fuzz_input *, piece) = {fill_from_generator, fill_from_alphabet,
                                                           fill_from_input,     fill_from_history,
                                                           fill_from_signal,    fill_from_bases};
    fillers[choose_below(input, COUNT_OF(fillers))](input, out);
}

void choose_filling(fuzz_input *input, uint8_t *dst, size_t size) {
    fill(input, (piece){dst, size, 0});
}

size_t choose_content(fuzz_input *input, uint8_t *dst, size_t capacity, unsigned size_bits) {
    size_t size = 0;
    for (size_t pieces = 1 + choose_below(input, 4); pieces > 0; pieces--) {
        const piece out = {dst + size, hfl_min(choose_size(input, size_bits), capacity - size), size};
        fill(input, out);
        size += out.size;
    }
    return size;
}

unsigned choose_size_bits(fuzz_input *input) {
    return choose_one_in(input, 256) ? 21 : 16;
}
