#include "block/split.h"

typedef struct {
    size_t piece_size;
    size_t block_size_max;
    size_t cut_bits; /* what a cut must save: a length table and marks, and for speed their time too */
} split_policy;

static const split_policy policies[] = {
    [HFL_FAVOUR_SPEED] = {24 * 1024, 240 * 1024, 8 * 400},
    [HFL_FAVOUR_SIZE] = {HFL_SPLIT_PIECE_MIN, 480 * 1024, 8 * 140},
};

/* The entropy, except that a Huffman code spends at least one bit a symbol. */
static void estimate(const hfl_splitter *splitter, hfl_counted *span) {
    const size_t entropy =
        (size_t)(splitter->encoder->kernels->entropy.entropy_cost(span->counts) >> HFL_COST_SHIFT);
    span->least_bits = hfl_counted_is_run(span) ? 0 : hfl_max(entropy, span->size);
}

/* A piece takes a short rest with it, which could not pay for a block of its own. */
static void count_piece(hfl_splitter *splitter, const uint8_t *bytes) {
    const size_t left = (size_t)(splitter->end - bytes);
    const size_t piece_size = policies[splitter->favour].piece_size;
    hfl_counted *piece = &splitter->ahead;
    piece->bytes = bytes;
    piece->size = left < 2 * piece_size ? left : piece_size;
    if (left > 0) {
        const hfl_block_encoder *encoder = splitter->encoder;
        encoder->kernels->entropy.histogram_with_scratch(piece->counts, bytes, piece->size,
                                                         encoder->histogram_scratch);
        estimate(splitter, piece);
    }
}

void hfl_splitter_start(hfl_splitter *splitter, const hfl_block_encoder *encoder, const uint8_t *stream,
                        size_t size, hfl_favour favour) {
    splitter->encoder = encoder;
    splitter->favour = favour;
    splitter->end = stream + size;
    count_piece(splitter, stream);
}

/* Adds the piece ahead to `block`, unless they are cheaper apart. */
static bool absorb_piece(const hfl_splitter *splitter, hfl_counted *block) {
    const hfl_counted *piece = &splitter->ahead;
    const split_policy *policy = &policies[splitter->favour];
    const bool ends_stream = piece->bytes + piece->size == splitter->end;
    if (piece->size == 0 || block->size + (ends_stream ? 0 : piece->size) > policy->block_size_max) {
        return false;
    }
    hfl_counted joined;
    joined.bytes = block->bytes;
    joined.size = block->size + piece->size;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        joined.counts[symbol] = block->counts[symbol] + piece->counts[symbol];
    }
    estimate(splitter, &joined);
    if (joined.least_bits > block->least_bits + piece->least_bits + policy->cut_bits) {
        return false;
    }
    *block = joined;
    return true;
}

bool hfl_splitter_next(hfl_splitter *splitter, hfl_counted *block) {
    if (splitter->ahead.size == 0) {
        return false;
    }
    *block = splitter->ahead;
    do {
        count_piece(splitter, block->bytes + block->size);
    } while (absorb_piece(splitter, block));
    return true;
}
