/* What each level lets the planner spend. Which methods it has is in their own rows. */
#ifndef HFL_MODEL_PLAN_LEVELS_H
#define HFL_MODEL_PLAN_LEVELS_H

#include "block/block.h"

typedef struct {
    int level;
    unsigned price;    /* a nanosecond to decode each byte is worth this many thousandths of the coded size */
    unsigned doubt;    /* how many quarters of its error an estimate is given, for and against */
    unsigned trials;   /* the most forms of one stream that are really coded */
    unsigned share;    /* matches and sorting are judged on one byte in this many */
    unsigned searches; /* for the rows of an image, in each segment; 0 leaves a shape as a probe found it */
    bool spares;       /* the next best shapes and the quicker parsers are candidates too */
    hfl_favour favour;
} hfl_effort;

/* Every level probes with the effort of this row, so that all find much the same regions. */
enum {
    HFL_PROBING = 0
};

const hfl_effort *hfl_effort_of(int level);

/* The size of the chunks that a level writes: a power of two, 1 MiB at level 1. */
size_t hfl_chunk_size_of_level(int level);

#endif
