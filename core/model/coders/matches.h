/* How the matches coder estimates, for the methods that measure themselves against it. */
#ifndef HFL_MODEL_CODERS_MATCHES_H
#define HFL_MODEL_CODERS_MATCHES_H

#include "model/plan/choose.h"

enum {
    /* A sample is pieces that are long enough to have repeats of their own. */
    HFL_PIECE_SIZE = 4 * 1024,
    HFL_PIECES_MIN = 4
};

/* What a quick parser really makes of some bytes. */
size_t hfl_matched_size(const hfl_look *look, const uint8_t *bytes, size_t size);

/* The cost of matches on the whole stream, if they made `matched` bytes of a sample of `sampled`. */
hfl_cost hfl_matches_cost(const hfl_look *look, size_t matched, size_t sampled);

/* Puts pieces from all over the stream in the planner's first buffer, and returns their size. */
size_t hfl_gather_pieces(const hfl_look *look);

/* The share that a coder leaves of what plain blocks make of those pieces, in HFL_PAR-ths. */
size_t hfl_share_left(const hfl_look *look, size_t coded, size_t sampled);

#endif
