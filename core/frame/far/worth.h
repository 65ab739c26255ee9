/* Whether copies pay. They take their bytes away from the model, which might have coded those for less, or
 * have needed them to code the others well. */
#ifndef HFL_FRAME_FAR_WORTH_H
#define HFL_FRAME_FAR_WORTH_H

#include "frame/far/copies.h"

/* Drops copies that are too few to matter, and trims the others to keep arrays in step. */
void hfl_settle_copies(hfl_copies *copies, size_t content_size);

/* What a chunk came to with its copies. */
typedef struct {
    size_t content_size;
    size_t rest_size;
    size_t rest_body_size;
    size_t list_size;
} hfl_copies_outcome;

/* Whether the chunk is worth coding a second time, without them. */
bool hfl_copies_are_in_doubt(hfl_copies copies, const hfl_copies_outcome *outcome);

#endif
