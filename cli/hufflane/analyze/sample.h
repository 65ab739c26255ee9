/* A bounded sample of a stream of unknown length, on which other levels are really tried. */
#ifndef CLI_ANALYZE_SAMPLE_H
#define CLI_ANALYZE_SAMPLE_H

#include <hufflane.h>

#define SAMPLE_PIECES 4

/* Holds every 2^halvings-th piece of the stream. Start with the first two fields, and the others 0. */
typedef struct {
    uint8_t *bytes; /* room for SAMPLE_PIECES pieces */
    size_t piece_size;
    size_t size;
    unsigned halvings;
} stream_sample;

/* Offers the bytes that follow the first `offset` of the stream. */
void sample_offer(stream_sample *sample, uint64_t offset, const uint8_t *bytes, size_t size);

/* The size of its archive. */
hfl_status sample_size_at_level(size_t *size, const stream_sample *sample, hfl_options options, int level);

#endif
