/* Restoring chunks when only some of the content before them is at hand, as in a range or a salvage. It goes
 * byte by byte: a chunk that copies a little from a missing one lacks only that much, and so do its own
 * copies. */
#ifndef HFL_FRAME_FAR_PARTIAL_H
#define HFL_FRAME_FAR_PARTIAL_H

#include "frame/decoder.h"
#include "frame/far/marks.h"

typedef struct {
    hfl_decoder *decoder; /* worker 0 does the work, in its output buffer */
    hfl_pages window;
    hfl_marks known; /* the positions whose bytes the window holds */
    /* Content before this position may be another frame's. It serves only for chunks that come out whole,
     * and so can be held against their hash. */
    uint64_t certain_from;
} hfl_partial;

void hfl_partial_start(hfl_partial *partial, hfl_decoder *decoder);
void hfl_partial_end(hfl_partial *partial);

/* Forgets the content that lies far outside `kept`; for {0, 0}, all of it. */
void hfl_partial_keep(hfl_partial *partial, hfl_interval kept);

/* Takes a chunk whose body passed hfl_body_verify, and gives its content. Only the bytes that are then known
 * are right. */
hfl_status hfl_partial_restore(hfl_partial *partial, const hfl_record *record, const uint8_t *body,
                               uint64_t position, hfl_span *content);

#endif
