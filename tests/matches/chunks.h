/* Chunk coders for the tests of the match model. Like blobs, they live until the end of their test. */
#ifndef TESTS_MATCHES_CHUNKS_H
#define TESTS_MATCHES_CHUNKS_H

#include "frame/harness.h"
#include "model/matches/matches.h"
#include "support/chunk_codec.h"

typedef struct {
    blob bytes;
    hfl_payload_layout layout;
} payload;

/* A coder on the default kernels, in memory that held `dirt` in every byte. */
chunk_codec *new_chunk_codec(int level, uint8_t dirt);

payload encoded(const chunk_codec *coder, blob content);

/* The match coder alone, which the planner cannot overrule. */
typedef struct {
    int level;
    hfl_block_encoder blocks;
    hfl_matches_encoder *encoder;
} match_coder;

match_coder *new_match_coder(int level, uint8_t dirt);

/* The payload of a chunk that is all matches. */
payload matched(const match_coder *coder, blob content);

/* Decodes into `room` with every kernel set that runs here, between guard pages. All must agree. */
hfl_status decode_everywhere(payload coded, blob room);

#endif
