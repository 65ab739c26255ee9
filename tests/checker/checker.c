#include "checker/checker.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/bytes.h"
#include "code/byte_code.h"

enum {
    FAILURES_SHOWN = 10
};

bool checker_expect(checker *check, bool holds, const char *format, ...) {
    check->checks++;
    if (!holds && check->failures++ < FAILURES_SHOWN) {
        va_list arguments;
        va_start(arguments, format);
        printf("  MISMATCH in %s: ", check->candidate->name);
        vprintf(format, arguments);
        putchar('\n');
        va_end(arguments);
    }
    return holds;
}

size_t checker_below(checker *check, size_t bound) {
    return corpus_random_below(&check->random, bound);
}

size_t checker_size(checker *check, size_t max) {
    const size_t magnitude = (size_t)2 << checker_below(check, hfl_max(hfl_bit_width((uint32_t)max), 1));
    size_t size = 1 + checker_below(check, hfl_max(hfl_min(magnitude, max), 1));
    if (checker_below(check, 2) == 0) {
        const size_t vector = (size_t)16 << checker_below(check, 6);
        size = hfl_round_up(size, vector) - 1 + checker_below(check, 3);
    }
    return hfl_min(size, max);
}

uint8_t *checker_buffer(checker *check, unsigned region, size_t size) {
    const guarded_region memory = check->regions[region];
    switch (checker_below(check, 4)) {
    case 0:
        return guarded_place(memory, size, GUARD_BEFORE);
    case 1:
        return guarded_place(memory, size + checker_below(check, 64), GUARD_AFTER);
    default:
        return guarded_place(memory, size, GUARD_AFTER);
    }
}

/* Either neighbouring byte values or scattered ones, since kernels skip the ranges that do not occur. */
static void choose_alphabet(checker *check, uint8_t alphabet[HFL_SYMBOLS]) {
    const size_t first = checker_below(check, 2) == 0 ? 0 : checker_below(check, HFL_SYMBOLS);
    const size_t step = checker_below(check, 2) == 0 ? 1 : 2 * checker_below(check, HFL_SYMBOLS / 2) + 1;
    for (size_t rank = 0; rank < HFL_SYMBOLS; rank++) {
        alphabet[rank] = (uint8_t)(first + rank * step);
    }
}

void checker_fill(checker *check, uint8_t *bytes, size_t size) {
    uint8_t alphabet[HFL_SYMBOLS];
    choose_alphabet(check, alphabet);
    const size_t symbols = checker_below(check, 3) == 0 ? HFL_SYMBOLS : checker_size(check, HFL_SYMBOLS);
    const size_t skew = checker_below(check, 8);
    for (size_t i = 0; i < size; i++) {
        /* A product of uniform fractions leans further towards 0 with each factor. */
        uint64_t fractions = corpus_random_next(&check->random);
        size_t rank = symbols << 8;
        for (size_t factor = 0; factor <= skew; factor++, fractions >>= 8) {
            rank = rank * (size_t)(fractions % 256) >> 8;
        }
        bytes[i] = alphabet[rank >> 8];
    }
    /* A run of one rare symbol makes one lane far longer than the others. */
    if (size > 0 && checker_below(check, 3) == 0) {
        const size_t length = checker_size(check, hfl_divide_up(size, 64));
        const size_t start =
            checker_below(check, 2) == 0 ? size - length : checker_below(check, size - length + 1);
        memset(bytes + start, alphabet[symbols - 1], length);
    }
}

uint8_t *checker_filled(checker *check, unsigned region, size_t size) {
    uint8_t *bytes = checker_buffer(check, region, size);
    checker_fill(check, bytes, size);
    return bytes;
}

uint32_t checker_code(checker *check, hfl_byte_code *code, const uint8_t *src, size_t size) {
    uint32_t counts[HFL_SYMBOLS];
    uint32_t weights[HFL_SYMBOLS];
    check->reference->entropy.histogram(counts, src, size);
    const size_t weight_bits = checker_below(check, 3) == 0 ? 1 + checker_below(check, 14) : 0;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        const bool scrambled = weight_bits > 0 && counts[symbol] > 0;
        weights[symbol] = scrambled ? 1U << checker_below(check, weight_bits) : counts[symbol];
    }
    weights[src[0] ^ 1]++; /* a code needs two symbols */
    hfl_byte_code_choose_lengths(code, weights);
    hfl_byte_code_assign_codewords(code);
    uint32_t bits = 0;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        bits += counts[symbol] * code->lengths[symbol];
    }
    return bits;
}
