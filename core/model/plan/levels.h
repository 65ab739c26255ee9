/* What each level lets the planner consider, and how much it may spend. */
#ifndef HFL_MODEL_PLAN_LEVELS_H
#define HFL_MODEL_PLAN_LEVELS_H

#include "model/coders.h"

/* When a stretch is coded in a second way, to keep the smaller. */
typedef enum {
    HFL_TRY_IF_CLOSE,    /* samples cannot tell the two apart */
    HFL_TRY_IF_POSSIBLE, /* samples leave the second a chance */
    HFL_TRY_ALWAYS
} hfl_trials;

typedef struct {
    hfl_kinds coders;
    hfl_trials trials;
    /* Rows, colours, orders and columns are looked for if this is not 0. It counts the places in a segment at
     * which the search for a row starts. */
    unsigned row_searches;
    /* A stream with more entropy than this many sixteenths of a bit a byte is stored without being counted.
     */
    unsigned noise;
    hfl_favour favour;
} hfl_effort;

const hfl_effort *hfl_effort_of(int level);

/* The size of the chunks that a level writes: a power of two, 1 MiB at level 1. */
size_t hfl_chunk_size_of_level(int level);

#endif
