/* Block boundaries: a stream is counted piece by piece, and cut where a new code pays for itself. */
#ifndef HFL_BLOCK_SPLIT_H
#define HFL_BLOCK_SPLIT_H

#include "block/block.h"

enum {
    /* No block but the last of its stream is smaller. */
    HFL_SPLIT_PIECE_MIN = 8 * 1024
};

/* Counted bytes of a stream. */
typedef struct {
    _Alignas(64) uint32_t counts[HFL_SYMBOLS];
    const uint8_t *bytes;
    size_t size;
    size_t least_bits; /* no code does better */
} hfl_counted;

typedef struct {
    const hfl_block_encoder *encoder;
    hfl_favour favour;
    const uint8_t *end;
    hfl_counted ahead; /* the piece that starts the next block; empty at the end of the stream */
} hfl_splitter;

void hfl_splitter_start(hfl_splitter *splitter, const hfl_block_encoder *encoder, const uint8_t *stream,
                        size_t size, hfl_favour favour);

/* False at the end of the stream. */
bool hfl_splitter_next(hfl_splitter *splitter, hfl_counted *block);

static inline bool hfl_counted_is_run(const hfl_counted *span) {
    return span->counts[span->bytes[0]] == span->size;
}

#endif
