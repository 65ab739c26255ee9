/* The parsers. Each adds the sequences of the finder's content to `groups`, and returns the position after
 * its last match. */
#ifndef HFL_MODEL_MATCHES_PARSERS_H
#define HFL_MODEL_MATCHES_PARSERS_H

#include "model/matches/finder.h"

/* Takes the first match that it finds. */
size_t hfl_parse_greedy(hfl_group_writer *groups, const hfl_finder *finder);

/* Puts a match off for as long as the next position has a better one. */
size_t hfl_parse_lazy(hfl_group_writer *groups, hfl_finder *finder, const hfl_level *level);

/* Finds the cheapest path through the matches, at the prices that its own choices have set so far. */
typedef struct hfl_priced_parser hfl_priced_parser;
hfl_priced_parser *hfl_priced_parser_in(hfl_arena *arena);
size_t hfl_parse_priced(hfl_priced_parser *parser, hfl_group_writer *groups, hfl_finder *finder,
                        const hfl_level *level);

#endif
