/* The candidates of all tables for one tile, as the priced parser wants them. */
#ifndef HFL_MODEL_MATCHES_CANDIDATES_H
#define HFL_MODEL_MATCHES_CANDIDATES_H

#include "model/matches/finder.h"

/* Each position has two sets with a bit for each table, at these shifts. Neither has a table whose candidate
 * is that of the table before it. */
typedef enum {
    HFL_ALL_CANDIDATES = 0,
    /* Those that the table did not offer at the position before, which are most often a minority. */
    HFL_FRESH_CANDIDATES = HFL_TABLES_MAX
} hfl_candidate_set;

typedef struct {
    hfl_tile *tiles; /* one for each table */
    uint32_t sets[HFL_TILE_POSITIONS];
} hfl_candidates;

/* Enters the finder's current tile into all its tables. */
void hfl_candidates_look_up(hfl_candidates *candidates, const hfl_finder *finder);

static inline unsigned hfl_candidates_at(const hfl_candidates *candidates, size_t index,
                                         hfl_candidate_set set) {
    return candidates->sets[index] >> set & ((1U << HFL_TABLES_MAX) - 1);
}

#endif
