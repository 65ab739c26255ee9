/* Chunk coders for the tests of the match model. Like blobs, they live until the end of their test. */
#ifndef TESTS_MATCHES_CHUNKS_H
#define TESTS_MATCHES_CHUNKS_H

#include "frame/harness.h"
#include "support/chunk_codec.h"

typedef struct {
    blob bytes;
    hfl_payload_layout layout;
} payload;

/* A coder on the default kernels, in memory that held `dirt` in every byte. */
chunk_codec *new_chunk_codec(int level, uint8_t dirt);

payload encoded(const chunk_codec *coder, blob content);

/* Decodes into `room` with every kernel set that runs here, between guard pages. All must agree. */
hfl_status decode_everywhere(payload coded, blob room);

#endif
