/* An archive that is stored inside an archive has valid records too, and damage to the outer chunk lays
 * them bare. Looking ahead tells them from the records of a frame that follows. */
#ifndef HFL_FRAME_NESTING_H
#define HFL_FRAME_NESTING_H

#include "frame/salvage/scanner.h"

/* Whether the frame of `find`, by its own distance, began at or before `position`. */
static inline bool hfl_frame_began_by(const hfl_find *find, uint64_t position) {
    return find->position - position <= find->record.distance;
}

/* Tells whether `find` is content of another record and, if so, where to search on. `claimed_end` is the end
 * of the last record that was accepted: it lies past `find` if that record was damaged and claims its bytes.
 */
bool hfl_is_nested(hfl_scanner *scanner, const hfl_find *find, uint64_t claimed_end, uint64_t *resume);

#endif
