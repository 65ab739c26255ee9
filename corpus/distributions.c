/* Bytes with a given distribution and no other structure. */
#include "corpus/generators.h"

enum {
    ASCII_SYMBOLS = 128,
    TALE_LETTERS = 599643,
    FIBONACCI_SYMBOLS = 24
};

/* tale-frequencies.tsv. */
static const uint32_t tale_counts[ASCII_SYMBOLS] = {
    ['\n'] = 16492, [' '] = 130376, ['!'] = 955,   ['"'] = 5681,  ['$'] = 2,     ['%'] = 1,     ['\''] = 1174,
    ['('] = 151,    [')'] = 151,    ['*'] = 70,    [','] = 13276, ['-'] = 2430,  ['.'] = 6769,  ['0'] = 20,
    ['1'] = 61,     ['2'] = 10,     ['3'] = 12,    ['4'] = 10,    ['5'] = 14,    ['6'] = 11,    ['7'] = 13,
    ['8'] = 13,     ['9'] = 14,     [':'] = 267,   [';'] = 1108,  ['?'] = 913,   ['A'] = 48165, ['B'] = 8414,
    ['C'] = 13896,  ['D'] = 28041,  ['E'] = 74809, ['F'] = 13559, ['G'] = 12530, ['H'] = 38961, ['I'] = 41005,
    ['J'] = 710,    ['K'] = 4782,   ['L'] = 22030, ['M'] = 15298, ['N'] = 42380, ['O'] = 46499, ['P'] = 9957,
    ['Q'] = 667,    ['R'] = 37187,  ['S'] = 37575, ['T'] = 54024, ['U'] = 16726, ['V'] = 5199,  ['W'] = 14113,
    ['X'] = 724,    ['Y'] = 12177,  ['Z'] = 215,   ['_'] = 182,   ['`'] = 93,    ['@'] = 2,     ['/'] = 26};

uint8_t corpus_random_letter(corpus_random *random) {
    size_t rank = corpus_random_below(random, TALE_LETTERS);
    uint8_t letter = 'A';
    while (rank >= tale_counts[letter]) {
        rank -= tale_counts[letter++];
    }
    return (uint8_t)(letter - 'A' + 'a');
}

/* Writes each symbol counts[symbol] times, in random order, or as many of them as fit. */
static void deal(corpus_sink *out, corpus_random *random, const uint32_t *counts, size_t symbols) {
    uint32_t left[ASCII_SYMBOLS];
    size_t total = 0;
    for (size_t symbol = 0; symbol < symbols; symbol++) {
        left[symbol] = counts[symbol];
        total += counts[symbol];
    }
    for (; total > 0 && corpus_has_room(out); total--) {
        size_t rank = corpus_random_below(random, total);
        size_t symbol = 0;
        while (symbol + 1 < symbols && rank >= left[symbol]) {
            rank -= left[symbol++];
        }
        left[symbol]--;
        corpus_put(out, (uint8_t)symbol);
    }
}

void corpus_tale_counts(corpus_sink *out, corpus_random *random) {
    while (corpus_has_room(out)) {
        deal(out, random, tale_counts, ASCII_SYMBOLS);
    }
}

void corpus_fibonacci(corpus_sink *out, corpus_random *random) {
    uint32_t counts[FIBONACCI_SYMBOLS];
    counts[FIBONACCI_SYMBOLS - 1] = counts[FIBONACCI_SYMBOLS - 2] = 1;
    for (size_t symbol = FIBONACCI_SYMBOLS - 2; symbol-- > 0;) {
        counts[symbol] = counts[symbol + 1] + counts[symbol + 2];
    }
    while (corpus_has_room(out)) {
        deal(out, random, counts, FIBONACCI_SYMBOLS);
    }
}

void corpus_geometric(corpus_sink *out, corpus_random *random) {
    while (corpus_has_room(out)) {
        uint8_t symbol = 0;
        for (uint64_t trials = corpus_random_next(random); (trials & 3) != 0; trials >>= 2) {
            symbol++;
        }
        corpus_put(out, symbol);
    }
}

void corpus_uniform(corpus_sink *out, corpus_random *random) {
    while (corpus_has_room(out)) {
        corpus_put_little_endian(out, (uint32_t)corpus_random_next(random), 4);
    }
}

void corpus_runs(corpus_sink *out, corpus_random *random) {
    while (corpus_has_room(out)) {
        uint8_t byte = (uint8_t)corpus_random_next(random);
        for (size_t length = 1024 + corpus_random_below(random, 16384); length > 0; length--) {
            corpus_put(out, byte);
        }
    }
}
