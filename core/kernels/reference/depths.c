/* Codewords by depth, one bit at a time: the definition that the other sets are checked against. */
#include "kernels/depths.h"

typedef struct {
    uint8_t node;
    uint8_t depth;
} position;

typedef struct {
    const hfl_stage *stage;
    position leaves[HFL_SYMBOLS]; /* by symbol, for packing */
    uint8_t symbols[HFL_SYMBOLS]; /* by node, shifted up to the longest length, for decoding */
    int escape;                   /* the same index */
    uint8_t nodes[HFL_DEPTH_TILE];
} workspace;

_Static_assert(sizeof(workspace) <= HFL_DEPTH_WORK_BYTES, "it fits the caller's memory");

/* The symbol whose turn it is. In a tile of less than a group it may lie past the end. */
static size_t symbol_at_turn(size_t turn) {
    return turn - turn % HFL_DEPTH_GROUP + turn % 8 * HFL_DEPTH_ROW + turn % HFL_DEPTH_GROUP / 8;
}

static position position_of_leaf(const hfl_stage *stage, unsigned leaf) {
    unsigned depth = stage->longest;
    for (; leaf >= hfl_leaves_at(stage, depth); depth--) {
        leaf -= hfl_leaves_at(stage, depth);
    }
    return (position){(uint8_t)(stage->inner[depth] + leaf), (uint8_t)depth};
}

static void start_decoding(void *memory, const hfl_stage *stage) {
    workspace *work = memory;
    work->stage = stage;
    work->escape = HFL_NO_ESCAPE;
    for (unsigned leaf = 0; leaf < stage->leaves; leaf++) {
        const position at = position_of_leaf(stage, leaf);
        const int index = at.node << (stage->longest - at.depth);
        work->symbols[index] = stage->symbols[leaf];
        work->escape = (int)leaf == stage->escape ? index : work->escape;
    }
}

/* A symbol that has reached its leaf goes on with zeros, which never bring it back to an inner node. */
static size_t decode(uint8_t *dst, size_t count, const uint8_t *bits, const uint8_t **escaped, void *memory) {
    workspace *work = memory;
    size_t used = 0;
    memset(work->nodes, 0, count);
    for (unsigned depth = 0; depth < work->stage->longest; depth++) {
        for (size_t turn = 0; turn < hfl_round_up(count, HFL_DEPTH_GROUP); turn++) {
            const size_t i = symbol_at_turn(turn);
            if (i < count) {
                const bool goes_on = work->nodes[i] < work->stage->inner[depth];
                work->nodes[i] = (uint8_t)(2 * work->nodes[i] + (goes_on && bits[used / 8] >> used % 8 & 1));
                used += goes_on;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        dst[i] = work->nodes[i] == work->escape ? *(*escaped)++ : work->symbols[work->nodes[i]];
    }
    return used;
}

static void start_packing(void *memory, const hfl_stage *stage, unsigned symbol_limit) {
    (void)symbol_limit;
    workspace *work = memory;
    work->stage = stage;
    memset(work->leaves, 0, sizeof work->leaves);
    for (unsigned leaf = 0; leaf < stage->leaves; leaf++) {
        if ((int)leaf != stage->escape) {
            work->leaves[stage->symbols[leaf]] = position_of_leaf(stage, leaf);
        }
    }
}

static size_t pack(uint8_t *bits, uint8_t **escaped, const uint8_t *src, size_t count, void *memory) {
    const workspace *work = memory;
    const hfl_stage *stage = work->stage;
    const position escape =
        position_of_leaf(stage, stage->escape != HFL_NO_ESCAPE ? (unsigned)stage->escape : 0);
    size_t used = 0;
    memset(bits, 0, count);
    for (unsigned depth = 0; depth < stage->longest; depth++) {
        for (size_t turn = 0; turn < hfl_round_up(count, HFL_DEPTH_GROUP); turn++) {
            const size_t i = symbol_at_turn(turn);
            const position leaf = i >= count                       ? (position){0, 0}
                                  : work->leaves[src[i]].depth > 0 ? work->leaves[src[i]]
                                                                   : escape;
            if (depth < leaf.depth) {
                bits[used / 8] |= (uint8_t)((leaf.node >> (leaf.depth - 1 - depth) & 1) << used % 8);
                used++;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (work->leaves[src[i]].depth == 0) {
            *(*escaped)++ = src[i];
        }
    }
    return used;
}

void hfl_install_reference_depths(hfl_depth_kernels *kernels) {
    *kernels = (hfl_depth_kernels){start_packing, pack, start_decoding, decode};
}
