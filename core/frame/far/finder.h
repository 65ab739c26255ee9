/* What an encoder keeps in order to find copies: the window, and the anchors of it and of the reference. */
#ifndef HFL_FRAME_FAR_FINDER_H
#define HFL_FRAME_FAR_FINDER_H

#include "frame/far/copies.h"
#include "frame/settings.h"

typedef struct hfl_copy_finder hfl_copy_finder;

/* For settings with a window, which must outlive the finder. Returns NULL while the arena is measuring. */
hfl_copy_finder *hfl_copy_finder_in(hfl_arena *arena, const hfl_settings *settings, unsigned threads);

/* Reads all of the reference, if there is one. This comes before any chunk. */
hfl_status hfl_copy_finder_learn_reference(hfl_copy_finder *finder);
uint32_t hfl_copy_finder_reference_id(const hfl_copy_finder *finder);

/* These two take NULL too. A reset forgets the content, for a new frame. */
void hfl_copy_finder_reset(hfl_copy_finder *finder);
void hfl_copy_finder_end(hfl_copy_finder *finder);

typedef struct {
    uint64_t number; /* from 0 through a frame */
    uint64_t position;
    hfl_span content;
    const hfl_input *frame; /* all the frame's content, if that stays in memory; otherwise NULL */
} hfl_copy_finder_chunk;

/* Workers may call this at once. Each waits for all earlier chunks to have been here, so even a chunk that is
 * empty or has failed must come. The copies last until that worker's next call. */
hfl_status hfl_find_copies(hfl_copy_finder *finder, unsigned worker, const hfl_copy_finder_chunk *chunk,
                           hfl_copies *copies);

/* No chunk before `position` is still at work. */
void hfl_copy_finder_advance(hfl_copy_finder *finder, uint64_t position);

#endif
