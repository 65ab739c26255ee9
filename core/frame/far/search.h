/* From the anchors of a chunk to its copies. */
#ifndef HFL_FRAME_FAR_SEARCH_H
#define HFL_FRAME_FAR_SEARCH_H

#include "frame/far/anchor_table.h"
#include "frame/far/copies.h"
#include "frame/far/history.h"

typedef struct {
    hfl_span content;
    uint64_t position;   /* in the frame */
    hfl_history history; /* holds the chunk itself too */
    uint64_t window;
    hfl_span reference;
    const hfl_anchor_table *reference_anchors;
} hfl_search;

/* Finds copies from the anchors, and merges them with the `known` ones. `copies->all` has room for one in
 * every HFL_COPY_LENGTH_MIN bytes. The result depends on the bytes alone, and not on how the history holds
 * them. */
void hfl_search_copies(hfl_search *search, hfl_anchors anchors, hfl_anchor_spacing spacing, hfl_copies known,
                       hfl_copies *copies);

#endif
