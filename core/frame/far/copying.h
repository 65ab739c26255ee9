/* Carries out the copies of one chunk. They must be in reach. */
#ifndef HFL_FRAME_FAR_COPYING_H
#define HFL_FRAME_FAR_COPYING_H

#include "frame/far/copies.h"
#include "frame/far/history.h"

typedef struct {
    hfl_history history;
    hfl_span reference;
    uint8_t *content;
    uint64_t position;       /* of the chunk in the history */
    uint64_t content_offset; /* of the chunk in its frame */
} hfl_copying;

/* Where the source of a copy starts in the history, unless it is in the reference. */
static inline uint64_t hfl_source_position(const hfl_copy *copy, uint64_t chunk_position) {
    return chunk_position + copy->start - copy->distance;
}

/* Any length will do. */
hfl_status hfl_copy_one(hfl_copying *chunk, const hfl_copy *copy);

/* Does the copies that can be done while the history ends at `ready`, and leaves the others in `copies`. None
 * is left once that is the chunk's own position. */
hfl_status hfl_copy_what_is_ready(hfl_copying *chunk, hfl_copies *copies, uint64_t ready);

/* Does all that are left, with the history complete, and holds a chunk with copies against its hash. */
hfl_status hfl_copy_to_the_end(hfl_copying *chunk, hfl_copies *copies, const hfl_kernels *kernels,
                               const hfl_record *record);

#endif
