/* Positions a step apart go into a hash table. Now and then a window of as many positions in a row is looked
 * up: within a long repeat one of them is sure to have its source in the table. So the share of the windows
 * that find something is the share of the positions at which a key repeats. */
#include "model/plan/repeats.h"

#include "kernels/cost.h"

enum {
    /* Primes, so that they meet every byte of a record. */
    CLOSE_STEP = 37,
    WIDE_STEP = 107,
    KEY_MIN = 6,
    KEY_MAX = 32,
    BIT = 256,
    KEY_COST = 44 * BIT, /* what the bytes of a key should take on average */
    MATCH_COST = 26 * BIT,
    /* A repeat is followed to either side for this many keys. */
    REACH = 8,
    /* Runs and short periods repeat at this distance. */
    PERIOD = 24,
    /* An entry is a position below a tag, which saves most looks at the content. */
    POSITION_BITS = 23,
    POSITION_MASK = (1 << POSITION_BITS) - 1
};

static unsigned table_bits(size_t size, size_t step) {
    return hfl_bit_width((uint32_t)(size / step * 3 / 2) | 1);
}

size_t hfl_repeats_table_size(size_t size) {
    return (size_t)1 << table_bits(size, CLOSE_STEP);
}

void hfl_repeat_finder_over(hfl_repeat_finder *finder, uint32_t *table, const uint8_t *content, size_t size) {
    finder->content = content;
    finder->table = table;
    finder->size = size;
    finder->cleared = 0;
}

/* Common bytes repeat by chance, and cost too little to be worth a match. So each byte gets a cost by its
 * rarity, scaled so that they come to the mean cost. */
static void set_costs(hfl_repeat_finder *finder, const uint32_t counts[HFL_SYMBOLS], size_t total) {
    const uint32_t whole = hfl_log2_fixed(2 * (uint32_t)total + 2);
    uint32_t rarities[HFL_SYMBOLS];
    size_t sum = 0;
    for (unsigned byte = 0; byte < HFL_SYMBOLS; byte++) {
        rarities[byte] = (whole - hfl_log2_fixed(2 * counts[byte] + 1)) >> (HFL_LOG2_SHIFT - 8);
        sum += (size_t)rarities[byte] * counts[byte];
    }
    const size_t scale = hfl_min(hfl_scale(finder->mean_cost * BIT, total, sum + 1), (size_t)2 * BIT);
    for (unsigned byte = 0; byte < HFL_SYMBOLS; byte++) {
        finder->costs[byte] = (uint16_t)(rarities[byte] * scale / BIT);
    }
}

void hfl_repeat_finder_start(hfl_repeat_finder *finder, const hfl_sampler *sampler, size_t start, size_t size,
                             size_t coded_size, hfl_repeat_search search) {
    finder->start = start;
    finder->step = search == HFL_MANY_REPEATS ? WIDE_STEP : CLOSE_STEP;
    finder->table_bits = table_bits(finder->size, finder->step);
    const size_t entries = hfl_max((size_t)1 << finder->table_bits, finder->cleared);
    memset(finder->table + finder->cleared, 0, (entries - finder->cleared) * sizeof *finder->table);
    finder->cleared = entries;
    finder->interval = finder->step * (search == HFL_MANY_REPEATS ? 96 : 64);
    finder->counts_runs = search == HFL_REPEATS_AND_RUNS;
    finder->mean_cost = hfl_scale((size_t)8 * BIT, coded_size, size) + 1;
    finder->key = hfl_min(hfl_max(KEY_COST / finder->mean_cost, KEY_MIN), KEY_MAX);
    set_costs(finder, sampler->counts[0], sampler->count);
}

/* The top bits are the row, and the bits from POSITION_BITS to 31 the tag. */
static uint64_t hash_at(const uint8_t *at, size_t key) {
    const size_t unused_bits = 8 * (8 - hfl_min(key, 8));
    const uint64_t first = hfl_load_le64(at) & UINT64_MAX >> unused_bits;
    const uint64_t last = key > 8 ? hfl_load_le64(at + key - 8) >> 3 : 0;
    return (first + last) * UINT64_C(0x9E3779B97F4A7C15) >> 8;
}

static void insert(const hfl_repeat_finder *finder, size_t first, size_t end) {
    const uint8_t *content = finder->content;
    uint32_t *table = finder->table;
    const unsigned shift = 56 - finder->table_bits;
    const size_t key = finder->key;
    const size_t step = finder->step;
    for (size_t at = first; at < end; at += step) {
        const uint64_t hash = hash_at(content + at, key);
        table[hash >> shift] = ((uint32_t)hash & ~(uint32_t)POSITION_MASK) | (uint32_t)at;
    }
}

/* The average bytes that a repeat saves for each position at which its key is found. */
static size_t worth_of(const hfl_repeat_finder *finder, size_t source, size_t at, size_t end) {
    const uint8_t *content = finder->content;
    const size_t reach = REACH * finder->key;
    size_t cost = 0;
    size_t after = 0;
    for (; after < hfl_min(reach, end - at) && content[source + after] == content[at + after]; after++) {
        cost += finder->costs[content[at + after]];
    }
    size_t before = 1;
    for (; before <= hfl_min(reach, source) && content[source - before] == content[at - before]; before++) {
        cost += finder->costs[content[at - before]];
    }
    /* A repeat that holds its key at few positions stands for many that were missed. */
    const size_t positions = before + after - finder->key;
    return cost > MATCH_COST ? hfl_scale(finder->interval, cost - MATCH_COST, finder->mean_cost * positions)
                             : 0;
}

typedef struct {
    size_t source;
    size_t worth;
} repeat;

static repeat first_repeat(const hfl_repeat_finder *finder, size_t window, size_t end) {
    const uint8_t *content = finder->content;
    const size_t key = finder->key;
    for (size_t at = window; at < window + finder->step; at++) {
        const uint64_t hash = hash_at(content + at, key);
        const uint32_t entry = finder->table[hash >> (56 - finder->table_bits)];
        const size_t source = entry & POSITION_MASK;
        if ((entry ^ (uint32_t)hash) >> POSITION_BITS == 0 &&
            memcmp(content + source, content + at, key) == 0) {
            const bool counts = finder->counts_runs || memcmp(content + at - PERIOD, content + at, key) != 0;
            return (repeat){source, counts ? worth_of(finder, source, at, end) : 0};
        }
    }
    return (repeat){0, 0};
}

hfl_repeats hfl_find_repeats(hfl_repeat_finder *finder, size_t start, size_t end) {
    hfl_repeats repeats = {0, 0, 0};
    for (size_t window = start + finder->interval; window + finder->step + KEY_MAX <= end;
         window += finder->interval) {
        insert(finder, window - finder->interval, window);
        const repeat found = first_repeat(finder, window, end);
        repeats.all += found.worth;
        repeats.within += found.source >= start ? found.worth : 0;
        repeats.from_before += found.source < finder->start ? found.worth : 0;
    }
    repeats.all = hfl_min(repeats.all, end - start);
    return repeats;
}
