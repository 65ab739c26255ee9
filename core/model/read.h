/* A payload back to its content. */
#ifndef HFL_MODEL_READ_H
#define HFL_MODEL_READ_H

#include "model/method.h"

/* The first byte of a payload's fields. Releases before 1.2 wrote the second for one segment of matches. */
enum {
    HFL_MODEL_SEGMENTS = 0,
    HFL_MODEL_MATCHES = 1
};

/* Told of each part of a chunk as it is decoded, in order. `model` is a name such as "none" or "pairs". */
typedef struct {
    void (*part)(void *opaque, const char *model, size_t content_size, size_t coded_size);
    void *opaque;
} hfl_model_observer;

typedef struct {
    const hfl_block_decoder *blocks;
    struct hfl_matches_decoder *matches;
    hfl_workspace workspace; /* for sorted streams */
    hfl_tiles tiles;
    hfl_writer scratch;
} hfl_payload_reader;

/* `blocks` must outlive the result. */
hfl_payload_reader hfl_payload_reader_in(hfl_arena *arena, const hfl_block_decoder *blocks);

/* Writes exactly `size` bytes from untrusted sections, of which it may leave some. `observer` may be NULL. */
hfl_status hfl_read_payload(const hfl_payload_reader *reader, hfl_sections_reader *in, uint8_t *content,
                            size_t size, const hfl_model_observer *observer);

#endif
