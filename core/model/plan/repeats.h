/* Measures how much of a chunk repeats earlier content from far back, which no sample can show. */
#ifndef HFL_MODEL_PLAN_REPEATS_H
#define HFL_MODEL_PLAN_REPEATS_H

#include "base/memory.h"

typedef struct {
    const uint8_t *content;
    uint32_t *table;
    unsigned table_bits;
    bool cleared;
} hfl_repeat_finder;

/* Estimates, in bytes. */
typedef struct {
    size_t all;
    size_t from_before; /* those whose source lies before the stretch */
} hfl_repeats;

/* The entries of the table for a chunk of `size` bytes. */
size_t hfl_repeats_table_size(size_t size);

hfl_repeat_finder hfl_repeat_finder_over(uint32_t *table, const uint8_t *content, size_t size);

/* Stretches come in order, and only those that were given are sources. A repeat counts if it would cost more
 * than a match does, where the stretch is coded in `coded_size` bytes. */
hfl_repeats hfl_find_repeats(hfl_repeat_finder *finder, size_t start, size_t end, size_t coded_size);

#endif
