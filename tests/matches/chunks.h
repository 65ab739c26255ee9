/* Chunk coders for the tests of the match model. Like blobs, they live until the end of their test. */
#ifndef TESTS_MATCHES_CHUNKS_H
#define TESTS_MATCHES_CHUNKS_H

#include "frame/harness.h"
#include "model/chunk.h"

typedef struct {
    blob bytes;
    hfl_payload_layout layout;
} payload;

typedef struct {
    hfl_block_encoder block_encoder;
    hfl_block_decoder block_decoder;
    hfl_chunk_encoder *encoder;
    hfl_chunk_decoder *decoder;
} chunk_coder;

/* A coder on the default kernels, in memory that held `dirt` in every byte. */
chunk_coder *new_chunk_coder(int level, uint8_t dirt);

payload encoded(const chunk_coder *coder, blob content);

/* Decodes into `room` with every kernel set that runs here, between guard pages. All must agree. */
hfl_status decode_everywhere(payload coded, blob room);

#endif
