/* Counting every byte takes as long as packing it. So where speed is favoured, only a sample of each piece is
 * counted. A code made from a sample loses some tens of bytes, whatever the size of its block, so short
 * streams are counted in full. */
#include "block/split.h"

enum {
    SPEED_BLOCK_SIZE = 15 * HFL_SPLIT_SPEED_PIECE
};

_Static_assert(SPEED_BLOCK_SIZE + 2 * HFL_SPLIT_SPEED_PIECE <= HFL_BLOCK_SIZE_MAX,
               "a block can take the last piece");
_Static_assert(2 * HFL_SPLIT_SPEED_PIECE / HFL_SPLIT_WINDOW_STRIPS <= HFL_HISTOGRAM_SCRATCH_BYTES,
               "the sample of the longest piece fits the scratch");

typedef struct {
    size_t piece_size;
    size_t block_size_max;
    size_t cut_bits;     /* what a cut must save: a length table and marks, and for speed their time too */
    size_t sampled_from; /* the size of a stream */
} split_policy;

static const split_policy policies[] = {
    [HFL_FAVOUR_SPEED] = {HFL_SPLIT_SPEED_PIECE, SPEED_BLOCK_SIZE, 8 * 500, 56 * 1024},
    [HFL_FAVOUR_SIZE] = {HFL_SPLIT_PIECE_MIN, 480 * 1024, 8 * 140, SIZE_MAX},
};

/* The entropy, except that a Huffman code spends at least one bit a symbol. */
static void estimate(const hfl_splitter *splitter, hfl_counted *span) {
    const size_t entropy =
        (size_t)(splitter->encoder->kernels->entropy.entropy_cost(span->counts) >> HFL_COST_SHIFT);
    span->least_bits = hfl_counted_is_run(span) ? 0 : hfl_max(entropy, span->size);
}

static void count_fully(const hfl_splitter *splitter, hfl_counted *span) {
    const hfl_block_encoder *encoder = splitter->encoder;
    encoder->kernels->entropy.histogram_with_scratch(span->counts, span->bytes, span->size, encoder->scratch);
    span->sampled = false;
    estimate(splitter, span);
}

/* Fails on a sample of one symbol, which cannot tell whether the piece is a run. */
static bool count_sample(const hfl_splitter *splitter, hfl_counted *piece) {
    uint8_t *const sample = splitter->encoder->scratch;
    const size_t windows = piece->size / HFL_SPLIT_WINDOW_SIZE;
    for (size_t i = 0; i < windows; i++) {
        memcpy(sample + i * HFL_SPLIT_STRIP_SIZE, piece->bytes + hfl_strip_start(i), HFL_SPLIT_STRIP_SIZE);
    }
    splitter->encoder->kernels->entropy.histogram(piece->counts, sample, windows * HFL_SPLIT_STRIP_SIZE);
    if (piece->counts[piece->bytes[0]] == windows * HFL_SPLIT_STRIP_SIZE) {
        return false;
    }
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        piece->counts[symbol] *= HFL_SPLIT_WINDOW_STRIPS;
    }
    for (size_t i = windows * HFL_SPLIT_WINDOW_SIZE; i < piece->size; i++) {
        piece->counts[piece->bytes[i]]++;
    }
    piece->sampled = true;
    estimate(splitter, piece);
    return true;
}

/* A piece takes a short rest with it, which could not pay for a block of its own. */
static void count_piece(hfl_splitter *splitter, const uint8_t *bytes) {
    const size_t left = (size_t)(splitter->end - bytes);
    const split_policy *policy = &policies[splitter->favour];
    hfl_counted *piece = &splitter->ahead;
    piece->bytes = bytes;
    piece->size = left < 2 * policy->piece_size ? left : policy->piece_size;
    if (left > 0 && !(splitter->sampling && count_sample(splitter, piece))) {
        count_fully(splitter, piece);
    }
}

void hfl_splitter_start(hfl_splitter *splitter, const hfl_block_encoder *encoder, const uint8_t *stream,
                        size_t size, hfl_favour favour) {
    splitter->encoder = encoder;
    splitter->favour = favour;
    splitter->end = stream + size;
    splitter->sampling = size >= policies[favour].sampled_from;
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
    joined.sampled = block->sampled || piece->sampled;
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
