/* The kernels of codewords stored by depth: first bit 0 of every codeword, then bit 1 of every codeword that
 * has one, and so on. No symbol waits for the one before it. docs/format.md has the whole layout. */
#ifndef HFL_KERNELS_DEPTHS_H
#define HFL_KERNELS_DEPTHS_H

#include "base/bytes.h"
#include "kernels/entropy.h"

enum {
    /* So that a codeword of one stage fits a byte. */
    HFL_STAGE_LENGTH_MAX = 8,
    /* A group is 8 rows, and each depth lists it column by column: bit r of byte c belongs to row r. */
    HFL_DEPTH_ROW = 64,
    HFL_DEPTH_GROUP = 8 * HFL_DEPTH_ROW,
    /* A tile is whole groups up to this size, or else less than one group. */
    HFL_DEPTH_TILE = 16 * HFL_DEPTH_GROUP,
    /* For a tile of n symbols, a kernel may read or write n bytes and this many more, of the bits and of the
     * escaped symbols. What lies beyond those that it needs never changes its result. */
    HFL_DEPTH_MARGIN = 256,
    HFL_DEPTH_WORK_BYTES = 15 * 1024,
    HFL_NO_ESCAPE = -1
};

/* A complete code of at most HFL_STAGE_LENGTH_MAX bits. The first d bits of a codeword, as a number, are its
 * node at depth d. Nodes below inner[d] have children, and the rest are leaves. */
typedef struct {
    unsigned shortest;
    unsigned longest;
    unsigned leaves;
    unsigned inner[HFL_STAGE_LENGTH_MAX + 1];
    /* The symbol of each leaf: the deepest leaves first, and those of one depth by their nodes. */
    uint8_t symbols[HFL_SYMBOLS];
    /* The leaf that stands for all symbols of later stages, or HFL_NO_ESCAPE. It is never leaf 0, and its
     * entry in `symbols` is 0. */
    int escape;
} hfl_stage;

static inline unsigned hfl_leaves_at(const hfl_stage *stage, unsigned depth) {
    return 2 * stage->inner[depth - 1] - stage->inner[depth];
}

/* The next tile of a stage that has `left` symbols to go. */
static inline size_t hfl_tile_size(size_t left) {
    return left < HFL_DEPTH_GROUP ? left : hfl_min(left - left % HFL_DEPTH_GROUP, HFL_DEPTH_TILE);
}

/* `work` is HFL_DEPTH_WORK_BYTES of 64-byte aligned memory. Each start prepares it for any number of tiles of
 * one stage, and `stage` must stay as it is until the last of them. */
typedef struct {
    /* Every symbol that will be packed is below `symbol_limit`. */
    void (*start_packing)(void *work, const hfl_stage *stage, unsigned symbol_limit);

    /* Writes a tile and returns its length in bits. The last byte is padded with zeros. Symbols without a
     * leaf are appended to *escaped, which may trail `src` in the same buffer. */
    size_t (*pack)(uint8_t *bits, uint8_t **escaped, const uint8_t *src, size_t count, void *work);

    void (*start_decoding)(void *work, const hfl_stage *stage);

    /* Writes exactly `count` bytes and returns the number of bits that it used. Any bits are valid. Each
     * escape takes a byte from *escaped, which may lie ahead in the buffer of `dst`, as long as no escape
     * takes a byte from before its own place. */
    size_t (*decode)(uint8_t *dst, size_t count, const uint8_t *bits, const uint8_t **escaped, void *work);
} hfl_depth_kernels;

void hfl_install_reference_depths(hfl_depth_kernels *kernels);
void hfl_install_scalar_depths(hfl_depth_kernels *kernels);

#endif
