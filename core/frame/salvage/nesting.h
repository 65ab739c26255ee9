/* An archive that is stored inside an archive has valid records too, and damage to the outer chunk lays
 * them bare. Looking ahead tells them from the records of a frame that follows. */
#ifndef HFL_FRAME_NESTING_H
#define HFL_FRAME_NESTING_H

#include "frame/salvage/scanner.h"

/* Whether the frame of `find`, by its own distance, began at or before `position`. */
static inline bool hfl_frame_began_by(const hfl_find *find, uint64_t position) {
    return find->position - position <= find->record.distance;
}

/* Where the archive's own records were last seen. */
typedef struct {
    hfl_find last; /* be it intact or not */
    uint64_t end;  /* by its header, so past any record that a damaged one claims for its content */
    bool in_frame;
} hfl_trail;

typedef enum {
    HFL_NOT_NESTED,
    HFL_PERHAPS_NESTED, /* taken for content, but it starts a whole frame that may have been the archive's own
                         */
    HFL_NESTED
} hfl_nesting;

/* Tells whether `find` is content of another record and, if so, where to search on. */
hfl_nesting hfl_judge_nesting(hfl_scanner *scanner, const hfl_find *find, const hfl_trail *trail,
                              uint64_t *resume);

#endif
