/* The account of one frame that its writer and its reader both keep: where the next record belongs, and
 * which chunks the next index has to list. */
#ifndef HFL_FRAME_FRAME_H
#define HFL_FRAME_FRAME_H

#include "frame/record.h"

typedef struct {
    uint64_t content_size; /* so far; no chunk is empty, so 0 means that no frame is open */
    uint32_t id;
    unsigned window_bits;
    bool is_patch;
    uint32_t distance;
    size_t listed;
    uint8_t entries[HFL_INDEX_BODY_MAX];
} hfl_frame;

static inline bool hfl_frame_is_open(const hfl_frame *frame) {
    return frame->content_size != 0;
}

void hfl_frame_reset(hfl_frame *frame);

/* Takes from one of the frame's records what all of them share. */
void hfl_frame_identify(hfl_frame *frame, const hfl_record *record);

/* Gives `record` the next place in the frame. That of a patch brings its own id. */
void hfl_frame_place(const hfl_frame *frame, hfl_record *record);

/* The index that would come next, without its place. Its body is frame->entries. */
hfl_record hfl_frame_index(const hfl_kernels *kernels, const hfl_frame *frame, bool last);

/* Tells whether `record`, read from an archive, is one that can come next. */
hfl_status hfl_frame_check(const hfl_kernels *kernels, const hfl_frame *frame, const hfl_record *record);

/* Enters a record that was placed and written, or checked. */
void hfl_frame_advance(hfl_frame *frame, const hfl_record *record);

#endif
