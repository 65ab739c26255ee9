/* Measures how much of some bytes repeats earlier ones from far back, which no sample can show. */
#ifndef HFL_MODEL_PLAN_REPEATS_H
#define HFL_MODEL_PLAN_REPEATS_H

#include "model/plan/sample.h"

typedef struct {
    const uint8_t *content;
    uint32_t *table;
    size_t size;
    size_t cleared; /* entries */
    /* Of the current region. Costs are what bytes take without matches, in 256ths of a bit. */
    size_t start;
    size_t step;
    unsigned table_bits; /* a wider step makes do with a part of the table, which stays in the cache */
    size_t interval;     /* from one window to the next */
    size_t key;
    bool counts_runs;
    size_t mean_cost;
    uint16_t costs[HFL_SYMBOLS];
} hfl_repeat_finder;

/* What matches would save, as a number of average bytes. */
typedef struct {
    size_t all;
    size_t within;      /* with sources in the same stretch */
    size_t from_before; /* with sources before the region */
} hfl_repeats;

/* The entries of the table for `size` bytes. */
size_t hfl_repeats_table_size(size_t size);

void hfl_repeat_finder_over(hfl_repeat_finder *finder, uint32_t *table, const uint8_t *content, size_t size);

typedef enum {
    HFL_REPEATS_AND_RUNS,
    HFL_REPEATS,     /* filters have their own ways with runs */
    HFL_MANY_REPEATS /* a quicker look, where a few repeats would change nothing */
} hfl_repeat_search;

/* Starts a region, whose bytes the sampler has just counted. Without matches it takes `coded_size` bytes. */
void hfl_repeat_finder_start(hfl_repeat_finder *finder, const hfl_sampler *sampler, size_t start, size_t size,
                             size_t coded_size, hfl_repeat_search search);

/* For a stretch of the region. Stretches come in order, and only those that were given are sources. */
hfl_repeats hfl_find_repeats(hfl_repeat_finder *finder, size_t start, size_t end);

#endif
