#include "model/plan/levels.h"

enum {
    WITH_MATCHES = HFL_KINDS_PLAIN | HFL_KINDS_MATCHES,
    WITH_SORTING = WITH_MATCHES | HFL_KINDS_SORTED
};

/* Levels that share a row differ in how they search for matches: see matches/levels.c. */
static const struct {
    int last_level;
    hfl_effort effort;
} rows[] = {
    /* coders, trials, row_searches, noise, favour */
    {1, {HFL_KINDS_PLAIN, HFL_TRY_IF_CLOSE, 0, 124, HFL_FAVOUR_SPEED}},
    {3, {WITH_MATCHES, HFL_TRY_IF_CLOSE, 1, 126, HFL_FAVOUR_SPEED}},
    {6, {WITH_MATCHES, HFL_TRY_IF_CLOSE, 2, 126, HFL_FAVOUR_SPEED}},
    {9, {WITH_MATCHES, HFL_TRY_IF_POSSIBLE, 2, 126, HFL_FAVOUR_SPEED}},
    {10, {WITH_SORTING, HFL_TRY_IF_POSSIBLE, 4, 126, HFL_FAVOUR_SIZE}},
    {11, {WITH_SORTING, HFL_TRY_ALWAYS, 4, 126, HFL_FAVOUR_SIZE}},
};

const hfl_effort *hfl_effort_of(int level) {
    size_t row = 0;
    while (rows[row].last_level < level) {
        row++;
    }
    return &rows[row].effort;
}

size_t hfl_chunk_size_of_level(int level) {
    const hfl_kinds coders = hfl_effort_of(level)->coders;
    return coders == WITH_SORTING   ? HFL_SORTING_SIZE_MAX
           : coders == WITH_MATCHES ? hfl_matches_chunk_size(level)
                                    : (size_t)1 << 20;
}
