/* The parsers. Each adds the sequences of the finder's passage to `groups`, and returns the end of its last
 * match, which may lie past the passage; or the passage's start. */
#ifndef HFL_MODEL_MATCHES_PARSERS_H
#define HFL_MODEL_MATCHES_PARSERS_H

#include "model/matches/finder.h"

/* Takes the best match of one position, or of two or three neighbours. */
size_t hfl_parse_lazy(hfl_group_writer *groups, hfl_finder *finder);

/* Finds the cheapest path through the matches, at the prices that its own choices have set so far. */
typedef struct hfl_priced_parser hfl_priced_parser;
hfl_priced_parser *hfl_priced_parser_in(hfl_arena *arena, size_t table_count);
size_t hfl_parse_priced(hfl_priced_parser *parser, hfl_group_writer *groups, hfl_finder *finder);

#endif
