/* The portable histogram, which each set may compile again: its passes over tables and pairs vectorize.
 *
 * A processor makes about one increment in memory a cycle, and far fewer when they hit the same counter.
 * So a few probes choose how to count: text two bytes to an increment, and anything else spread over several
 * tables, with runs counted at once.
 * Counters have 32 bits, because some processors (Zen 3) increment narrower ones at half the speed. */
#ifndef HFL_KERNELS_COMMON_HISTOGRAM_H
#define HFL_KERNELS_COMMON_HISTOGRAM_H

#include "kernels/common/pair_table.h"
#include "kernels/entropy.h"

enum {
    WORD = 8,
    GROUP = 32,
    /* How often the probes choose anew. */
    PASS_MAX = 128 * 1024,
    TABLES_MAX = 8,
    /* Counters that lie a multiple of 4 KiB apart would seem to the processor to depend on each other. */
    TABLE_PADDING = 16,
    BATCH = 512,
    PROBES = 32,
    /* The sizes from which each step saves more than it costs. */
    FOUR_TABLES_FROM = 448,
    EIGHT_TABLES_FROM = 1280,
    PROBING_FROM = 10 * 1024
};

#define HIGH_BITS 0x8080808080808080U

/* One load serves two bytes, which leaves the memory ports to the increments. */
HFL_INLINE void count_two(uint32_t first[HFL_SYMBOLS], uint32_t second[HFL_SYMBOLS], const uint8_t *src) {
    const size_t bytes = hfl_load_le16(src);
    first[bytes & UINT8_MAX]++;
    second[bytes >> 8]++;
}

static void count_plainly(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    for (; size >= WORD; src += WORD, size -= WORD) {
        HFL_UNROLL
        for (size_t i = 0; i < WORD; i += 2) {
            count_two(counts, counts, src + i);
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
HFL_INLINE size_t count_in_tables(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size,
                                  size_t table_count) {
    _Alignas(64) uint32_t tables[TABLES_MAX][HFL_SYMBOLS + TABLE_PADDING];
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol += VEC_U32_COUNT) {
        HFL_UNROLL
        for (size_t i = 0; i < table_count; i++) {
            memset(&tables[i][symbol], 0, sizeof(vec_u32));
        }
    }
    const size_t counted = size / GROUP * GROUP;
    for (const uint8_t *group = src; group < src + counted; group += GROUP) {
        if (is_run(group)) {
            counts[group[0]] += GROUP;
            continue;
        }
        HFL_UNROLL
        for (size_t i = 0; i < GROUP; i += 2) {
            count_two(tables[i % table_count], tables[(i + 1) % table_count], group + i);
        }
    }
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        uint32_t sum = 0;
        HFL_UNROLL
        for (size_t i = 0; i < table_count; i++) {
            sum += tables[i][symbol];
        }
        counts[symbol] += sum;
    }
    return counted;
}

HFL_INLINE bool has_high_bytes(const uint8_t *batch) {
    uint64_t seen = 0;
    for (size_t i = 0; i < BATCH; i += WORD) {
        seen |= hfl_load_le64(batch + i);
    }
    return (seen & HIGH_BITS) != 0;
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

/* Counts whole batches, one at least, and returns their size. Pairs are counted a batch after they are
 * placed, so that placing the next ones hides behind the increments. */
static HFL_NOINLINE size_t count_in_pairs(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size,
                                          pair_table *restrict pairs) {
    memset(pairs, 0, sizeof *pairs);
    _Alignas(64) uint16_t places[BATCH / PAIRED_BYTES][PAIRS_AT_ONCE];
    uint32_t in_high_words[HFL_SYMBOLS] = {0};
    const size_t counted = size / BATCH * BATCH;
    for (size_t i = 0; i < BATCH / PAIRED_BYTES; i++) {
        place_pairs(places[i], src + i * PAIRED_BYTES);
    }
    for (const uint8_t *batch = src; batch < src + counted; batch += BATCH) {
        const uint8_t *const next = batch + BATCH < src + counted ? batch + BATCH : batch;
        HFL_NO_UNROLL
        for (size_t i = 0; i < BATCH / PAIRED_BYTES; i++) {
            count_pairs(pairs, places[i]);
            place_pairs(places[i], next + i * PAIRED_BYTES);
        }
        if (has_high_bytes(batch)) {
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

/* Whether the bytes are mostly ASCII, and seldom repeat. Repeats are sought 24 bytes apart, a multiple of the
 * common sizes of values. */
static bool suits_pairs(const uint8_t *src, size_t size) {
    unsigned high_words = 0;
    unsigned repeated_pairs = 0;
    for (size_t i = 0; i < PROBES; i++) {
        const uint8_t *const group = src + i * (size / PROBES);
        const uint64_t word = hfl_load_le64(group);
        high_words += (word & HIGH_BITS) != 0;
        repeated_pairs += (uint16_t)word == hfl_load_le16(group + GROUP - WORD);
    }
    return high_words <= PROBES / 6 && repeated_pairs <= PROBES / 10;
}

/* Counts all but a short rest, and returns how much. */
static HFL_NOINLINE size_t count_pass(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size,
                                      pair_table *pairs) {
    if (pairs != NULL && size >= PROBING_FROM && suits_pairs(src, size)) {
        return count_in_pairs(counts, src, size, pairs);
    }
    return size >= EIGHT_TABLES_FROM ? count_in_tables(counts, src, size, 8)
                                     : count_in_tables(counts, src, size, 4);
}

_Static_assert(sizeof(pair_table) <= HFL_HISTOGRAM_SCRATCH_BYTES, "the table fits the caller's memory");

/* As their namesakes in kernels/entropy.h. */
static void hfl_portable_histogram_with_scratch(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size,
                                                void *scratch) {
    memset(counts, 0, HFL_SYMBOLS * sizeof *counts);
    size_t counted = 0;
    while (size - counted >= FOUR_TABLES_FROM) {
        counted += count_pass(counts, src + counted, hfl_min(size - counted, PASS_MAX), scratch);
    }
    count_plainly(counts, src + counted, size - counted);
}

static void hfl_portable_histogram(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    hfl_portable_histogram_with_scratch(counts, src, size, NULL);
}

#endif
