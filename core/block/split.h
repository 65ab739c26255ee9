/* Block boundaries: a stream is counted piece by piece, and cut where a new code pays for itself. */
#ifndef HFL_BLOCK_SPLIT_H
#define HFL_BLOCK_SPLIT_H

#include "block/block.h"

enum {
    /* No block but the last of its stream is smaller. */
    HFL_SPLIT_PIECE_MIN = 8 * 1024,
    /* The same where speed is favoured. */
    HFL_SPLIT_SPEED_PIECE = 24 * 1024,
    /* The sample of a piece takes one strip from every window. */
    HFL_SPLIT_STRIP_SIZE = 32,
    HFL_SPLIT_WINDOW_STRIPS = 8,
    HFL_SPLIT_WINDOW_SIZE = HFL_SPLIT_WINDOW_STRIPS * HFL_SPLIT_STRIP_SIZE
};

/* The strips follow no period, since rows and records have one. The first strip starts the piece. */
static inline size_t hfl_strip_start(size_t window) {
    const uint32_t fraction = (uint32_t)(window * (window + 1) / 2) * UINT32_C(0x9E3779B9);
    const size_t strip = fraction / (UINT32_MAX / HFL_SPLIT_WINDOW_STRIPS + 1);
    return window * HFL_SPLIT_WINDOW_SIZE + strip * HFL_SPLIT_STRIP_SIZE;
}

/* Counted bytes of a stream. */
typedef struct {
    _Alignas(64) uint32_t counts[HFL_SYMBOLS]; /* they add up to `size` */
    const uint8_t *bytes;
    size_t size;
    size_t least_bits; /* no code does better on these counts */
    bool sampled;      /* the counts are estimates, and 0 may stand for a byte that does occur */
} hfl_counted;

typedef struct {
    const hfl_block_encoder *encoder;
    hfl_favour favour;
    const uint8_t *end;
    bool sampling;
    hfl_counted ahead; /* the piece that starts the next block; empty at the end of the stream */
} hfl_splitter;

void hfl_splitter_start(hfl_splitter *splitter, const hfl_block_encoder *encoder, const uint8_t *stream,
                        size_t size, hfl_favour favour);

/* False at the end of the stream. */
bool hfl_splitter_next(hfl_splitter *splitter, hfl_counted *block);

/* Sampled counts always have two symbols, so this is never a guess. */
static inline bool hfl_counted_is_run(const hfl_counted *span) {
    return span->counts[span->bytes[0]] == span->size;
}

#endif
