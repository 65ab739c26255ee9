/* The model layer on its own, below the checksums, with every buffer against a guard page. */
#ifndef TESTS_MODEL_CODER_H
#define TESTS_MODEL_CODER_H

#include "model/plan/spans.h"
#include "support/chunk_codec.h"

enum {
    CODER_CONTENT_MAX = 2 << 20,
    CODER_PARTS_MAX = 64
};

/* Neighbouring segments with one filter. */
typedef struct {
    char name[HFL_SHAPE_NAME_SIZE];
    size_t size;
} coded_part;

typedef struct {
    hfl_block_encoder block_encoder;
    hfl_block_decoder block_decoder;
    hfl_payload_reader reader;
    guarded_region encoder_memory, decoder_memory, workspace, content, bulk, fields;
    /* A test may change these two. They start as GUARD_AFTER and 1. */
    guard_side side;
    int level;

    /* What was last written. */
    hfl_sections_writer start, out;
    /* What was last decoded. */
    const uint8_t *decoded;
    coded_part parts[CODER_PARTS_MAX];
    size_t part_count;
    size_t observed_size;
} coder;

/* `set` names a kernel set; NULL for the best. Returns NULL if this machine cannot run it. */
coder *coder_open(const char *set);
void coder_close(coder *self);

/* A cmocka fixture: the state is a coder on the best kernel set. */
int coder_setup(void **state);
int coder_teardown(void **state);

/* Empties both sections and leaves `bulk_capacity` bytes in the bulk. */
void coder_rewind(coder *self, size_t bulk_capacity);
size_t coder_bulk_size(const coder *self);
size_t coder_size(const coder *self);

/* Writes one payload, of at most hfl_chunk_size_of_level bytes. */
void coder_encode(coder *self, const uint8_t *content, size_t size, const char *filter);

/* Bytes left over in either section are HFL_ERROR_CORRUPT, as they are in a chunk. */
hfl_status coder_decode(coder *self, size_t size);

/* Fails the test unless the content comes back. Returns its coded size. */
size_t coder_round_trip(coder *self, const uint8_t *content, size_t size, const char *filter);

#endif
