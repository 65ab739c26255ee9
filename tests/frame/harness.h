/* What the frame tests share: growing byte strings, sources and sinks over them, and small archives. */
#ifndef TESTS_FRAME_HARNESS_H
#define TESTS_FRAME_HARNESS_H

#include <stdatomic.h>

#include "support/forge.h"
#include "support/unit.h"

#define MIB ((size_t)1 << 20)
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Every blob lives until the end of its test, which FRAME_TEST sees to. `bytes` is never NULL. */
typedef struct {
    uint8_t *bytes;
    size_t size;
} blob;

#define FRAME_TEST(name) cmocka_unit_test_teardown(name, release_all)
int release_all(void **state);

blob blank(size_t size);
blob generated(const char *kind, size_t size, uint64_t seed);
blob slice(blob whole, size_t start, size_t end);
#define JOINED(...) joined((const blob[]){__VA_ARGS__}, sizeof((const blob[]){__VA_ARGS__}) / sizeof(blob))
blob joined(const blob *parts, size_t count);
void assert_same(blob actual, blob expected);

/* Prose and noise by turns, `piece` bytes of each, so that some chunks are coded and some stored. */
blob mixed(size_t size, size_t piece, uint64_t seed);

/* Contexts are freed with the blobs. */
hfl_options with_threads(unsigned threads);
hfl_encoder *new_encoder(hfl_options options);
hfl_decoder *new_decoder(hfl_options options);

blob compressed(blob content, hfl_options options);
/* One frame, flushed after every `chunk_size` bytes; the second at level 1. */
blob flushed_every(blob content, size_t chunk_size, hfl_options options);
blob compressed_in_chunks(blob content, size_t chunk_size);
size_t record_start(blob archive, size_t number);
/* The records from `first` up to, but without, `end`. */
blob records(blob archive, size_t first, size_t end);
/* A copy with one bit changed. */
blob flipped(blob original, size_t position);

/* Callbacks may run on any thread, where cmocka cannot fail a test: a broken rule fails the call instead. */
typedef struct {
    blob data;
    bool random_access;
    size_t read_max; /* 0 for no limit */
    size_t fails_at; /* reading this byte fails; 0 for never */
    atomic_size_t bytes_read;
} test_source;

typedef struct {
    blob room; /* writing more than this fails */
    atomic_size_t size;
} test_sink;

hfl_source source_of(test_source *source);
hfl_sink sink_of(test_sink *sink);
blob written(const test_sink *sink);

/* The ways to decode a whole archive, which have to agree on any input. */
typedef enum {
    BY_BUFFER,
    BY_FILE,
    BY_PIPE,
    BY_STREAM,
    ROUTES
} route;

typedef struct {
    hfl_status status;
    uint64_t error_offset;
    blob content; /* lies in `room` */
} outcome;

void assert_gives(outcome result, blob expected);

outcome encode_transfer(hfl_encoder *encoder, test_source *input, blob room);
outcome decode_by(route way, hfl_decoder *decoder, blob archive, blob room);
/* A transfer that reads its output again, and fails if it asks for any that was not written. */
outcome decode_rereading(hfl_decoder *decoder, blob archive, blob room);

/* Feeds and drains a stream in pieces of at most these sizes. Exactly one of the contexts is given. */
outcome stream_through(hfl_encoder *encoder, hfl_decoder *decoder, blob input, size_t input_piece, blob room,
                       size_t output_piece);

/* Opens the archive, and reads a range of it if that succeeds. */
outcome read_range(hfl_decoder *decoder, blob archive, uint64_t offset, uint64_t size, blob room);

#endif
