/* The portable histogram, which each set may compile again: its passes over tables and pairs vectorize.
 *
 * A processor makes about one increment in memory a cycle, and far fewer when they hit the same counter.
 * So a few probes choose how to count: text two bytes to an increment, flat data in one table, and
 * anything else spread over several tables, with runs counted at once. */
#ifndef HFL_KERNELS_COMMON_HISTOGRAM_H
#define HFL_KERNELS_COMMON_HISTOGRAM_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/entropy.h"

enum {
    WORD = 8,
    GROUP = 32,
    /* A pass keeps every count, and every sum of counts, within 16 bits. */
    PASS_MAX = 63 * 1024,
    TABLES = 8,
    ASCII = 128,
    BATCH = 512,
    PROBES = 32,
    /* The sizes from which each step saves more than it costs. */
    TABLES_FROM = 384,
    PROBING_FROM = 6 * 1024
};

#define HIGH_BITS 0x8080808080808080U

static void count_plainly(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    for (; size >= WORD; src += WORD, size -= WORD) {
        HFL_UNROLL
        for (size_t i = 0; i < WORD; i++) {
            counts[src[i]]++;
        }
    }
    for (size_t i = 0; i < size; i++) {
        counts[src[i]]++;
    }
}

HFL_INLINE bool is_run(const uint8_t *group) {
    const uint64_t first = hfl_load_le64(group);
    uint64_t differences = first ^ (first << 8 | first >> 56);
    HFL_UNROLL
    for (size_t i = WORD; i < GROUP; i += WORD) {
        differences |= first ^ hfl_load_le64(group + i);
    }
    return differences == 0;
}

/* Counts whole groups and returns their size. */
static HFL_NOINLINE size_t count_in_tables(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    _Alignas(64) uint16_t tables[TABLES][HFL_SYMBOLS] = {{0}};
    const size_t counted = size / GROUP * GROUP;
    for (const uint8_t *group = src; group < src + counted; group += GROUP) {
        if (is_run(group)) {
            counts[group[0]] += GROUP;
            continue;
        }
        HFL_UNROLL
        for (size_t i = 0; i < GROUP; i++) {
            tables[i % TABLES][group[i]]++;
        }
    }
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        uint16_t sum = 0;
        HFL_UNROLL
        for (size_t i = 0; i < TABLES; i++) {
            sum = (uint16_t)(sum + tables[i][symbol]);
        }
        counts[symbol] += sum;
    }
    return counted;
}

/* Counts a batch as if no byte had its high bit set, and tells whether any has. */
HFL_INLINE bool count_pairs(uint16_t pairs[ASCII * ASCII], const uint8_t *batch) {
    uint16_t indices[BATCH / 2];
    uint16_t seen = 0;
    for (size_t i = 0; i < BATCH / 2; i++) {
        const uint16_t pair = hfl_load_le16(batch + 2 * i);
        indices[i] = (uint16_t)((pair & 0x7F) | (pair & 0x7F00) >> 1);
        seen |= pair;
    }
    for (const uint16_t *next = indices; next < indices + BATCH / 2; next += GROUP / 2) {
        HFL_UNROLL
        for (size_t i = 0; i < GROUP / 2; i++) {
            pairs[next[i]]++;
        }
    }
    return (seen & (uint16_t)HIGH_BITS) != 0;
}

/* Counts the words of a batch that are not all ASCII. They come at random, so no branch picks them. */
HFL_INLINE void count_high_words(uint32_t counts[HFL_SYMBOLS], const uint8_t *batch) {
    uint8_t picked[BATCH];
    size_t size = 0;
    for (size_t i = 0; i < BATCH; i += WORD) {
        const uint64_t word = hfl_load_le64(batch + i);
        hfl_store_le64(picked + size, word);
        size += (size_t)WORD * ((word & HIGH_BITS) != 0);
    }
    count_plainly(counts, picked, size);
}

/* A byte's count is the sum of its row and its column. */
static void add_pairs(uint32_t counts[ASCII], const uint16_t pairs[ASCII * ASCII]) {
    uint16_t columns[ASCII] = {0};
    for (size_t row = 0; row < ASCII; row++) {
        uint16_t sum = 0;
        for (size_t column = 0; column < ASCII; column++) {
            sum = (uint16_t)(sum + pairs[row * ASCII + column]);
            columns[column] = (uint16_t)(columns[column] + pairs[row * ASCII + column]);
        }
        counts[row] += sum;
    }
    for (size_t column = 0; column < ASCII; column++) {
        counts[column] += columns[column];
    }
}

/* Counts whole batches and returns their size. */
static HFL_NOINLINE size_t count_in_pairs(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    _Alignas(64) uint16_t pairs[ASCII * ASCII] = {0};
    uint32_t in_high_words[HFL_SYMBOLS] = {0};
    const size_t counted = size / BATCH * BATCH;
    for (const uint8_t *batch = src; batch < src + counted; batch += BATCH) {
        if (count_pairs(pairs, batch)) {
            count_high_words(in_high_words, batch);
        }
    }
    add_pairs(counts, pairs);
    for (size_t symbol = 0; symbol < ASCII; symbol++) {
        counts[symbol] -= in_high_words[ASCII + symbol];
        counts[ASCII + symbol] += in_high_words[ASCII + symbol];
    }
    return counted;
}

/* Each figure counts probes. */
typedef struct {
    unsigned high_words;
    unsigned repeated_pairs;
    unsigned repeated_bytes;
} findings;

/* Repeats are sought 24 bytes apart, a multiple of the common sizes of values. */
static findings probe(const uint8_t *src, size_t size) {
    findings found = {0};
    for (size_t i = 0; i < PROBES; i++) {
        const uint8_t *const group = src + i * (size / PROBES);
        const uint64_t word = hfl_load_le64(group);
        const uint64_t changes = word ^ hfl_load_le64(group + GROUP - WORD);
        found.high_words += (word & HIGH_BITS) != 0;
        found.repeated_pairs += (uint16_t)changes == 0;
        found.repeated_bytes += ((changes - (HIGH_BITS >> 7)) & ~changes & HIGH_BITS) != 0;
    }
    return found;
}

/* Counts all but a short rest, and returns how much. */
static size_t count_pass(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    if (size >= PROBING_FROM) {
        const findings found = probe(src, size);
        if (found.high_words <= PROBES / 6 && found.repeated_pairs <= PROBES / 5) {
            return count_in_pairs(counts, src, size);
        }
        if (found.repeated_bytes <= PROBES / 8) {
            count_plainly(counts, src, size);
            return size;
        }
    }
    return count_in_tables(counts, src, size);
}

/* As `histogram` in kernels/entropy.h. */
static void hfl_portable_histogram(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    memset(counts, 0, HFL_SYMBOLS * sizeof *counts);
    size_t counted = 0;
    while (size - counted >= TABLES_FROM) {
        counted += count_pass(counts, src + counted, hfl_min(size - counted, PASS_MAX));
    }
    count_plainly(counts, src + counted, size - counted);
}

#endif
