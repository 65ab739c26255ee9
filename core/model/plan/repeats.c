/* Positions a step apart go into a hash table. Now and then a window of as many positions in a row is looked
 * up: within a long repeat one of them is sure to have its source in the table. So the share of these windows
 * that find something is the share of the positions at which a key repeats. */
#include "model/plan/repeats.h"

#include "model/plan/sample.h"

enum {
    /* Primes, so that they meet every byte of a record. */
    CLOSE_STEP = 37,
    WIDE_STEP = 107,
    KEY_MIN = 6,
    KEY_MAX = 32,
    /* In bits: what the bytes of a key should take when they are coded, and what a match takes. */
    KEY_COST = 44,
    MATCH_COST = 26,
    /* A repeat is followed to either side for this many times the bytes that pay for a match. */
    REACH = 8,
    /* Runs and short periods repeat at this distance. */
    PERIOD = 24,
    /* An entry is a position below a tag, which saves most looks at the content. */
    POSITION_BITS = 23,
    POSITION_MASK = (1 << POSITION_BITS) - 1
};

static unsigned table_bits(size_t size) {
    return hfl_bit_width((uint32_t)(size / CLOSE_STEP)) + 1;
}

size_t hfl_repeats_table_size(size_t size) {
    return (size_t)1 << table_bits(size);
}

hfl_repeat_finder hfl_repeat_finder_over(uint32_t *table, const uint8_t *content, size_t size) {
    return (hfl_repeat_finder){.content = content, .table = table, .table_bits = table_bits(size)};
}

/* The top bits are the row, and the bits from POSITION_BITS to 31 the tag. */
static uint64_t hash_at(const uint8_t *at, size_t key) {
    const size_t word = hfl_min(key, 8);
    const uint64_t first = hfl_load_le64(at) << 8 * (8 - word) >> 8 * (8 - word);
    const uint64_t last = key > 8 ? hfl_load_le64(at + key - 8) >> 3 : 0;
    return (first + last) * UINT64_C(0x9E3779B97F4A7C15) >> 8;
}

static uint32_t *row_of(const hfl_repeat_finder *finder, uint64_t hash) {
    return &finder->table[hash >> (56 - finder->table_bits)];
}

void hfl_repeat_finder_start(hfl_repeat_finder *finder, size_t start, size_t size, size_t coded_size,
                             hfl_repeat_search search) {
    if (!finder->cleared) {
        memset(finder->table, 0, sizeof *finder->table << finder->table_bits);
        finder->cleared = true;
    }
    const size_t bits = 8 * hfl_max(coded_size, size / 256) + 1;
    finder->start = start;
    finder->key = hfl_min(hfl_max(hfl_scale(size, KEY_COST, bits), KEY_MIN), KEY_MAX);
    finder->worthless = hfl_scale(size, MATCH_COST, bits);
    finder->counts_runs = search == HFL_REPEATS_AND_RUNS;
    finder->step = search == HFL_MANY_REPEATS ? WIDE_STEP : CLOSE_STEP;
    finder->interval = finder->step * (search == HFL_MANY_REPEATS ? 96 : 64);
}

typedef struct {
    size_t source;
    size_t length; /* 0 if there is none */
} repeat;

static size_t length_around(const hfl_repeat_finder *finder, size_t source, size_t at, size_t end) {
    const uint8_t *content = finder->content;
    const size_t reach = REACH * finder->worthless;
    const size_t after_max = hfl_min(finder->key + reach, end - at);
    size_t after = finder->key;
    while (after + 8 <= after_max &&
           hfl_load_le64(content + source + after) == hfl_load_le64(content + at + after)) {
        after += 8;
    }
    while (after < after_max && content[source + after] == content[at + after]) {
        after++;
    }
    /* A repeat that goes on so far is long, wherever it starts. */
    if (after == finder->key + reach) {
        return after + reach;
    }
    size_t before = 0;
    while (before < hfl_min(source, reach) && content[source - before - 1] == content[at - before - 1]) {
        before++;
    }
    return before + after;
}

static repeat first_repeat(const hfl_repeat_finder *finder, size_t window, size_t end) {
    const uint8_t *content = finder->content;
    const size_t key = finder->key;
    for (size_t at = window; at < window + finder->step; at++) {
        const uint64_t hash = hash_at(content + at, key);
        const uint32_t entry = *row_of(finder, hash);
        const size_t source = entry & POSITION_MASK;
        if ((entry ^ (uint32_t)hash) >> POSITION_BITS == 0 &&
            memcmp(content + source, content + at, key) == 0) {
            const bool counts = finder->counts_runs || memcmp(content + at - PERIOD, content + at, key) != 0;
            return (repeat){source, counts ? length_around(finder, source, at, end) : 0};
        }
    }
    return (repeat){0, 0};
}

hfl_repeats hfl_find_repeats(hfl_repeat_finder *finder, size_t start, size_t end) {
    const hfl_repeat_finder self = *finder;
    hfl_repeats repeats = {0, 0, 0};
    size_t at = start;
    for (size_t window = start + self.interval; window + self.step + KEY_MAX <= end;
         window += self.interval) {
        for (; at < window; at += self.step) {
            const uint64_t hash = hash_at(self.content + at, self.key);
            *row_of(&self, hash) = ((uint32_t)hash & ~(uint32_t)POSITION_MASK) | (uint32_t)at;
        }
        const repeat found = first_repeat(&self, window, end);
        if (found.length > self.worthless) {
            /* A repeat that holds its key at few positions stands for many that were missed. */
            const size_t saved =
                self.interval * (found.length - self.worthless) / (found.length - self.key + 1);
            repeats.all += saved;
            repeats.within += found.source >= start ? saved : 0;
            repeats.from_before += found.source < self.start ? saved : 0;
        }
    }
    repeats.all = hfl_min(repeats.all, end - start);
    return repeats;
}
