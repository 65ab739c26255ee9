/* Huffman's algorithm and package-merge are one step in two arrangements. The step walks through the leaves
 * and a list of nodes together, lightest first, and joins what it meets in pairs. Huffman's algorithm feeds
 * the pairs back into the list that it is reading. Package-merge takes one round for each level, deepest
 * first, and reads the pairs ("packages") of the round before. */
#include "code/tree.h"

#include "base/bytes.h"
#include "base/compiler.h"

/* Ends a list: it is never the lightest. */
#define END_OF_LIST UINT64_MAX
/* Packages are only ever compared with leaves, so capping them here changes no choice. */
#define HEAVIEST (UINT64_MAX - 1)

static uint64_t lighter(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* A place in the walk through both lists. */
typedef struct {
    const hfl_leaf *leaf;
    size_t nodes_used;
} walk;

/* Moves past the lightest `items` of both lists. A leaf wins a tie. */
HFL_INLINE walk advance(walk at, const uint64_t *nodes, size_t items) {
    size_t nodes_taken = 0;
    HFL_UNROLL
    for (size_t i = 0; i < items; i++) {
        nodes_taken += nodes[at.nodes_used + i] < at.leaf[items - 1 - i].weight;
    }
    return (walk){at.leaf + items - nodes_taken, at.nodes_used + nodes_taken};
}

/* The sum of the lightest two. */
HFL_INLINE uint64_t join_lightest(walk at, const uint64_t *nodes) {
    const uint64_t one = lighter(at.leaf[0].weight, nodes[at.nodes_used + 1]);
    const uint64_t other = lighter(at.leaf[1].weight, nodes[at.nodes_used]);
    return one + lighter(other, HEAVIEST - one);
}

static void end_list(uint64_t *end) {
    for (size_t i = 0; i < HFL_TREE_SLACK; i++) {
        end[i] = END_OF_LIST;
    }
}

void hfl_tree_build(hfl_tree *tree) {
    const size_t node_count = tree->leaf_count - 1;
    hfl_leaf *leaves = tree->leaves;
    uint64_t *nodes = tree->node_weights;
    uint32_t *nodes_used = tree->nodes_used;
    for (size_t i = 0; i < HFL_TREE_SLACK; i++) {
        leaves[tree->leaf_count + i].weight = END_OF_LIST;
    }
    memset(nodes, 0xFF, tree->leaf_count * sizeof *nodes);

    walk at = {leaves, 0};
    nodes_used[0] = 0;
    for (size_t node = 0; node < node_count; node++) {
        const uint64_t weight = join_lightest(at, nodes);
        at = advance(at, nodes, 2);
        nodes[node] = weight;
        nodes_used[node + 1] = (uint32_t)at.nodes_used;
    }

    unsigned depth = 0;
    for (uint32_t deeper = (uint32_t)node_count; deeper > 0; deeper = nodes_used[deeper]) {
        tree->nodes_from[depth++] = deeper;
    }
    tree->nodes_from[depth] = 0;
    tree->depth = depth;
}

/* The packages of one level that have to be computed. A package is never lighter than Huffman's node of the
 * same number. So those from `end` on, which Huffman's tree has above this level, cannot be chosen here; and
 * those before `start`, whose subtrees fit between this level and the limit, are Huffman's nodes. */
typedef struct {
    size_t start;
    size_t end;
} window;

static window window_above(const hfl_tree *tree, window below, unsigned depth) {
    size_t start = below.start;
    while (tree->nodes_used[start + 1] <= below.start) {
        start++;
    }
    return (window){start, hfl_min(tree->nodes_from[depth], (tree->leaf_count + below.end) / 2)};
}

size_t hfl_tree_history_size(const hfl_tree *tree, unsigned limit) {
    size_t size = 1; /* for a spare package */
    window level = {0, 0};
    for (unsigned depth = limit; depth-- > 0;) {
        level = window_above(tree, level, depth);
        size += level.end - level.start;
    }
    return size;
}

/* One round of package-merge. `history` gets, for each package, what nodes_used holds for a node. */
static void package_level(const hfl_tree *tree, window level, uint64_t *packages, const uint64_t *below,
                          uint32_t *history) {
    const size_t nodes_used = tree->nodes_used[level.start];
    walk at = {tree->leaves + (2 * level.start - nodes_used), nodes_used};
    /* Each step waits for the loads of the one before, so it makes two packages. The last may be spare. */
    for (size_t package = level.start; package < level.end; package += 2) {
        const walk halfway = advance(at, below, 2);
        const uint64_t first = join_lightest(at, below);
        const uint64_t second = join_lightest(halfway, below);
        at = advance(at, below, 4);
        packages[package] = first;
        packages[package + 1] = second;
        *history++ = (uint32_t)halfway.nodes_used;
        *history++ = (uint32_t)at.nodes_used;
    }
    /* The next round may start one before this window. */
    packages[level.start - 1] = tree->node_weights[level.start - 1];
    end_list(packages + level.end);
}

void hfl_tree_limit(hfl_tree *tree, unsigned limit, uint64_t *packages, uint32_t *history) {
    uint64_t *const lists[2] = {packages, packages + tree->leaf_count + HFL_TREE_SLACK};
    window levels[HFL_TREE_DEPTH_MAX + 1];
    levels[limit] = (window){0, 0};
    end_list(lists[limit % 2]);
    for (unsigned depth = limit; depth-- > 0;) {
        levels[depth] = window_above(tree, levels[depth + 1], depth);
        package_level(tree, levels[depth], lists[depth % 2], lists[(depth + 1) % 2], history);
        history += levels[depth].end - levels[depth].start;
    }

    /* Every package of the top level is chosen, and with each the packages that it was made of. */
    for (unsigned depth = 0; depth < limit; depth++) {
        const window level = levels[depth];
        const size_t chosen = tree->nodes_from[depth];
        history -= level.end - level.start;
        tree->nodes_from[depth + 1] =
            chosen > level.start ? history[chosen - level.start - 1] : tree->nodes_used[chosen];
    }
    tree->depth = limit;
}

uint64_t hfl_tree_lengths(const hfl_tree *tree, uint8_t *lengths) {
    const hfl_leaf *leaves = tree->leaves;
    const size_t leaf_count = tree->leaf_count;
    /* A loop for each depth would end unpredictably, so the depths are first noted where they change. */
    uint8_t *rises = (uint8_t *)tree->node_weights;
    memset(rises, 0, leaf_count + 1);
    for (unsigned depth = tree->depth; depth > 0; depth--) {
        rises[2 * (size_t)tree->nodes_from[depth - 1] - tree->nodes_from[depth]]++;
    }
    uint64_t cost = 0;
    unsigned depth = tree->depth;
    for (size_t leaf = 0; leaf < leaf_count; leaf++) {
        depth -= rises[leaf];
        cost += leaves[leaf].weight * depth;
        lengths[leaves[leaf].symbol] = (uint8_t)depth;
    }
    return cost;
}
