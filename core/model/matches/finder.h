/* Hash tables of earlier positions, which offer the parsers their candidates a tile of positions at a time.
 * The finder also decides which positions are not worth looking up: those deep in a match or in noise. */
#ifndef HFL_MODEL_MATCHES_FINDER_H
#define HFL_MODEL_MATCHES_FINDER_H

#include "model/matches/groups.h"
#include "model/matches/levels.h"
#include "model/matches/passages.h"

typedef struct {
    const hfl_match_kernels *kernels;
    const hfl_level *level;
    const uint8_t *content;
    size_t size;
    hfl_passage passage;
    size_t limit; /* no tile of the passage holds this position */
    /* The positions of the current tile. */
    size_t first;
    size_t end;
    size_t table_count;
    hfl_match_table tables[HFL_TABLES_MAX];
} hfl_finder;

/* How many tables a level takes for content of up to `size` bytes, and how many entries in all. */
size_t hfl_finder_table_count(const hfl_level *level, size_t size);
size_t hfl_finder_entries(const hfl_level *level, size_t size);

/* Clears as much of `entries` as the content is worth. */
void hfl_finder_start(hfl_finder *finder, const hfl_match_kernels *kernels, uint32_t *entries,
                      const hfl_level *level, const uint8_t *content, size_t size);

/* Makes the tiles cover the next passage, with keys that suit it. */
void hfl_finder_enter(hfl_finder *finder, const hfl_passage *passage);

/* Moves on to the next tile, for a parser that has come to `position`, at or past the end of the last one,
 * and whose last match ended at `anchor`. The tile ends after `position`, and may start after it too.
 * Returns false if there is none. */
bool hfl_finder_advance(hfl_finder *finder, size_t position, size_t anchor);

/* Makes the next tile start at `position`, for a parser that has gone through the content up to there. */
static inline void hfl_finder_skip_to(hfl_finder *finder, size_t position) {
    finder->first = finder->end = position;
}

/* Enters the current tile into `count` tables, from number `table` on, and gives their candidates. */
static inline void hfl_finder_look_up(const hfl_finder *finder, hfl_tile *tile, size_t table, size_t count) {
    finder->kernels->look_up(tile, finder->tables + table, count, finder->content, finder->first,
                             hfl_round_up(finder->end - finder->first, HFL_TILE_STEP));
}

#endif
