/* Writes a frame whose copies the caller chooses, be they valid or not. */
#ifndef TESTS_SUPPORT_FORGE_COPIES_H
#define TESTS_SUPPORT_FORGE_COPIES_H

#include "frame/far/copies.h"
#include "frame/frame.h"

typedef struct {
    hfl_writer out; /* must have room for all */
    unsigned window_bits;
    hfl_span reference;
    /* These start as zeros. */
    hfl_frame frame;
    hfl_encoder *encoder;
} forged_frame;

/* The hash is that of `content`, whatever the copies would give. The rest is stored, and so is the whole
 * chunk if it has no copies or they save nothing. Returns whether the chunk has them. */
bool forge_chunk(forged_frame *forged, hfl_span content, hfl_copies copies);

void forge_end(forged_frame *forged);

#endif
