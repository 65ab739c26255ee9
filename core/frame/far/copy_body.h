/* The body of a chunk with copies: their list, and within it the body that the rest would have as a chunk. */
#ifndef HFL_FRAME_FAR_COPY_BODY_H
#define HFL_FRAME_FAR_COPY_BODY_H

#include "frame/far/copies.h"

/* One thread's tools for writing. */
typedef struct {
    const hfl_block_encoder *blocks;
    hfl_chunk_encoder *model;
    size_t reference_size;
    uint8_t *rest;
    uint8_t *fields;
    uint8_t *body;
} hfl_copy_body_writer;

hfl_copy_body_writer hfl_copy_body_writer_in(hfl_arena *arena, const hfl_block_encoder *blocks,
                                             hfl_chunk_encoder *model, size_t chunk_size,
                                             size_t reference_size);

typedef struct {
    size_t size; /* 0 if it would not be smaller than the content */
    size_t fields_size;
    size_t list_size;
    size_t rest_body_size;
} hfl_copy_body_sizes;

/* Writes to writer->body. There is at least one copy. */
hfl_copy_body_sizes hfl_copy_body_write(const hfl_copy_body_writer *writer, hfl_span content,
                                        hfl_copies copies);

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
