/* Going through an archive from its start, header by header, checking that each record is in its place. */
#ifndef HFL_FRAME_WALK_H
#define HFL_FRAME_WALK_H

#include "frame/frame.h"
#include "frame/io.h"

typedef struct {
    const hfl_kernels *kernels;
    uint64_t position; /* of the next record */
    uint64_t content_size;
    uint64_t frames; /* that were begun */
    uint64_t chunks;
    size_t largest_chunk; /* by its content */
    hfl_frame frame;
} hfl_walk;

void hfl_walk_start(hfl_walk *walk, const hfl_kernels *kernels);

/* Whether an archive may end here. */
static inline bool hfl_walk_is_complete(const hfl_walk *walk) {
    return walk->position != 0 && !hfl_frame_is_open(&walk->frame);
}

/* What the failure of hfl_header_read means at this point of an archive. */
hfl_status hfl_cause_of_bad_header(hfl_status status, uint64_t position, bool in_frame);

/* Reads the header at walk->position, of which `header` is all that there is, and checks its place. */
hfl_status hfl_walk_inspect(const hfl_walk *walk, hfl_record *record, hfl_span header);

/* Steps over a record that passed inspection. */
void hfl_walk_advance(hfl_walk *walk, const hfl_record *record);

/* Walks a whole archive of `size` bytes, reading only the headers. After a failure, walk->position is the
 * offset of the damage. */
hfl_status hfl_walk_headers(hfl_walk *walk, const hfl_input *input, uint64_t size);

/* The same up to the end of the next frame. */
hfl_status hfl_walk_frame(hfl_walk *walk, const hfl_input *input, uint64_t size);

#endif
