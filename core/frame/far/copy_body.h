/* The body of a chunk with copies: their list, and within it the body that the rest would have as a chunk. */
#ifndef HFL_FRAME_FAR_COPY_BODY_H
#define HFL_FRAME_FAR_COPY_BODY_H

#include "frame/far/copies.h"

/* One thread's tools for writing. */
typedef struct {
    const hfl_block_encoder *blocks;
    hfl_chunk_encoder *model;
    uint8_t *rest;
    uint8_t *fields;
    uint8_t *body;
} hfl_copy_body_writer;

hfl_copy_body_writer hfl_copy_body_writer_in(hfl_arena *arena, const hfl_block_encoder *blocks,
                                             hfl_chunk_encoder *model, size_t chunk_size);

/* As hfl_body_encode, but with the copies if that is smaller. There may be none. */
void hfl_copy_body_encode(const hfl_copy_body_writer *writer, hfl_record *record, uint8_t *body,
                          size_t capacity, hfl_span content, hfl_copies copies, size_t reference_size);

typedef struct {
    hfl_copies copies;
    hfl_record rest; /* its content size may be 0 */
    const uint8_t *rest_body;
} hfl_copy_body;

/* Takes a body that passed hfl_body_verify. The copies go into `memory`, and their reach is not checked. */
hfl_status hfl_copy_body_read(hfl_copy_body *parts, const hfl_block_decoder *blocks, const hfl_record *record,
                              const uint8_t *body, size_t reference_size, hfl_scratch *memory,
                              hfl_heap *heap);

/* Decodes the rest, holds it against its hash and puts it into the gaps of `content`. */
hfl_status hfl_copy_body_fill_gaps(const hfl_copy_body *parts, const hfl_kernels *kernels,
                                   hfl_chunk_decoder *model, const hfl_record *record, uint8_t *content,
                                   const hfl_model_observer *observer);

#endif
