/* A bounded sample of a stream of unknown length, on which higher levels are really tried. */
#ifndef CLI_ANALYZE_SAMPLE_H
#define CLI_ANALYZE_SAMPLE_H

#include "hufflane/analyze/findings.h"

enum {
    /* Long enough for matches to reach as far as they would in the file. */
    SAMPLE_PIECE_SIZE = 1 << 20,
    SAMPLE_PIECES = 4
};

/* Holds every 2^halvings-th piece of the stream. Start from zeros. */
typedef struct {
    uint8_t bytes[SAMPLE_PIECES * SAMPLE_PIECE_SIZE];
    size_t size;
    unsigned halvings;
} stream_sample;

/* Offers the bytes that follow the first `offset` of the stream. */
void sample_offer(stream_sample *sample, uint64_t offset, const uint8_t *bytes, size_t size);

/* Fills in the trials and the advice, from the level and the sizes in `found`. */
hfl_status try_higher_levels(file_findings *found, const stream_sample *sample, const hfl_options *options);

#endif
