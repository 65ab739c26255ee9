/* The parsers. Each adds the sequences of the finder's content to `groups`, and returns the position after
 * its last match. */
#ifndef HFL_MODEL_MATCHES_PARSERS_H
#define HFL_MODEL_MATCHES_PARSERS_H

#include "model/matches/cover.h"
#include "model/matches/finder.h"

/* Takes the best match of one position, or of two or three neighbours. */
size_t hfl_parse_lazy(hfl_group_writer *groups, hfl_finder *finder);

enum {
    HFL_RECENT_OFFSETS = 3
};

/* The latest distinct offsets of the lazy parser, the last one first. */
typedef struct {
    size_t offsets[HFL_RECENT_OFFSETS];
} hfl_recent_offsets;

/* Only the first `count` places take part. */
HFL_INLINE void hfl_move_to_front(hfl_recent_offsets *recent, size_t offset, size_t count) {
    size_t moving = SIZE_MAX; /* a mask, since compilers would make a branch of a condition */
    size_t moved = offset;
    HFL_UNROLL
    for (size_t i = 0; i < count; i++) {
        const size_t held = recent->offsets[i];
        recent->offsets[i] = held ^ ((held ^ moved) & moving);
        moving &= -(size_t)(held != offset);
        moved = held;
    }
}

/* Stands in for the lazy parser, from the end of its tile, for as long as the matches are long. */
void hfl_skim(hfl_cover *cover, hfl_finder *finder, hfl_recent_offsets *recent);

/* Finds the cheapest path through the matches, at the prices that its own choices have set so far. */
typedef struct hfl_priced_parser hfl_priced_parser;
hfl_priced_parser *hfl_priced_parser_in(hfl_arena *arena, size_t table_count);
size_t hfl_parse_priced(hfl_priced_parser *parser, hfl_group_writer *groups, hfl_finder *finder);

#endif
