/* Every STEP-th position goes into a hash table. Now and then STEP positions in a row are looked up: within a
 * long repeat one of them is sure to have its source in the table. The share of these windows that find
 * something is the share of the bytes that repeat. */
#include "model/plan/repeats.h"

enum {
    STEP = 37, /* a prime, so that it meets every byte of a record */
    WINDOW_INTERVAL = 64 * STEP,
    KEY_MAX = 32,
    KEY_BITS = 48, /* what the bytes of a key should take when they are coded */
    /* Runs and short periods are left to the samples. They repeat at this distance. */
    PERIOD = 24,
    /* An entry is a position below a tag, which saves most looks at the content. */
    POSITION_BITS = 23,
    POSITION_MASK = (1 << POSITION_BITS) - 1
};

static unsigned table_bits(size_t size) {
    return hfl_bit_width((uint32_t)(size / STEP)) + 1;
}

size_t hfl_repeats_table_size(size_t size) {
    return (size_t)1 << table_bits(size);
}

hfl_repeat_finder hfl_repeat_finder_over(uint32_t *table, const uint8_t *content, size_t size) {
    return (hfl_repeat_finder){content, table, table_bits(size), false};
}

/* The top bits are the row, and the bits from POSITION_BITS to 31 the tag. */
static uint64_t hash_at(const uint8_t *at, size_t key) {
    return (hfl_load_le64(at) + (hfl_load_le64(at + key - 8) >> 3)) * UINT64_C(0x9E3779B97F4A7C15) >> 8;
}

static uint32_t *row_of(const hfl_repeat_finder *finder, uint64_t hash) {
    return &finder->table[hash >> (56 - finder->table_bits)];
}

/* Returns the source of the window's first repeat; 0 if there is none. */
static size_t look_up_window(const hfl_repeat_finder *finder, size_t window, size_t key) {
    const uint8_t *content = finder->content;
    for (size_t at = window; at < window + STEP; at++) {
        const uint64_t hash = hash_at(content + at, key);
        const uint32_t entry = *row_of(finder, hash);
        const size_t source = entry & POSITION_MASK;
        if ((entry ^ (uint32_t)hash) >> POSITION_BITS == 0 &&
            memcmp(content + source, content + at, key) == 0) {
            return memcmp(content + at - PERIOD, content + at, key) != 0 ? source : 0;
        }
    }
    return 0;
}

hfl_repeats hfl_find_repeats(hfl_repeat_finder *finder, size_t start, size_t end, size_t coded_size) {
    if (!finder->cleared) {
        memset(finder->table, 0, sizeof *finder->table << finder->table_bits);
        finder->cleared = true;
    }
    const size_t wanted = (size_t)((uint64_t)(end - start) * KEY_BITS / (8 * (uint64_t)coded_size + 1));
    const size_t key = hfl_min(hfl_max(wanted / 8 * 8, 8), KEY_MAX);
    const hfl_repeat_finder table = *finder;
    hfl_repeats repeats = {0, 0};
    size_t at = start;
    for (size_t window = start + WINDOW_INTERVAL; window + STEP + KEY_MAX <= end; window += WINDOW_INTERVAL) {
        for (; at < window; at += STEP) {
            const uint64_t hash = hash_at(table.content + at, key);
            *row_of(&table, hash) = ((uint32_t)hash & ~(uint32_t)POSITION_MASK) | (uint32_t)at;
        }
        const size_t source = look_up_window(&table, window, key);
        repeats.all += source != 0 ? WINDOW_INTERVAL : 0;
        repeats.from_before += source != 0 && source < start ? WINDOW_INTERVAL : 0;
    }
    return repeats;
}
