/* Measures how much of a chunk repeats earlier content from far back, which no sample can show. */
#ifndef HFL_MODEL_PLAN_REPEATS_H
#define HFL_MODEL_PLAN_REPEATS_H

#include "base/memory.h"

typedef struct {
    const uint8_t *content;
    uint32_t *table;
    unsigned table_bits;
    bool cleared;
    /* Of the current region. */
    size_t start;
    size_t step;
    size_t interval; /* from one window to the next */
    size_t key;
    size_t worthless; /* the bytes that cost as much as a match */
    bool counts_runs;
} hfl_repeat_finder;

/* Estimates of the bytes that repeat, less as many as would pay for their matches. */
typedef struct {
    size_t all;
    size_t within;      /* those whose source lies in the same stretch */
    size_t from_before; /* those whose source lies before the region */
} hfl_repeats;

/* The entries of the table for a chunk of `size` bytes. */
size_t hfl_repeats_table_size(size_t size);

hfl_repeat_finder hfl_repeat_finder_over(uint32_t *table, const uint8_t *content, size_t size);

typedef enum {
    HFL_REPEATS_AND_RUNS,
    HFL_REPEATS,     /* filters have their own ways with runs */
    HFL_MANY_REPEATS /* a quicker look, where a few repeats would change nothing */
} hfl_repeat_search;

/* Starts a region, which is coded in `coded_size` bytes without matches. */
void hfl_repeat_finder_start(hfl_repeat_finder *finder, size_t start, size_t size, size_t coded_size,
                             hfl_repeat_search search);

/* For a stretch of the region. Stretches come in order, and only those that were given are sources. */
hfl_repeats hfl_find_repeats(hfl_repeat_finder *finder, size_t start, size_t end);

#endif
