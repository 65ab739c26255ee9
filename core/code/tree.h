/* The shape of an optimal code tree, with or without a limit on its depth. Nothing here allocates. */
#ifndef HFL_CODE_TREE_H
#define HFL_CODE_TREE_H

#include "code/leaves.h"

enum {
    /* A tree of depth d weighs at least the Fibonacci number F(d + 2), and F(94) passes 2^64. */
    HFL_TREE_DEPTH_MAX = 91,
    /* Arrays of leaves and of node weights need room for this many entries past the number of leaves. */
    HFL_TREE_SLACK = 4
};

/* Inner nodes are numbered as they are made: lightest and deepest first, the root last. */
typedef struct {
    /* Set by the caller: at least two sorted leaves, none of weight 0, whose sum fits 64 bits. */
    hfl_leaf *leaves;
    size_t leaf_count;
    /* Memory from the caller. Entry k of `nodes_used` counts the children of the first k nodes that are
     * inner nodes themselves; it has leaf_count entries. */
    uint64_t *node_weights;
    uint32_t *nodes_used;

    unsigned depth;
    /* The number of inner nodes at depth d or deeper, for d up to `depth`. */
    uint32_t nodes_from[HFL_TREE_DEPTH_MAX + 1];
} hfl_tree;

/* Huffman's algorithm. Of the trees that it can make, this is the shallowest. */
void hfl_tree_build(hfl_tree *tree);

/* Turns a tree that is deeper than `limit` into the cheapest that is not; 2^limit is at least leaf_count.
 * `packages` is twice the size of node_weights, and `history` has hfl_tree_history_size entries, which is
 * at most limit * leaf_count. */
void hfl_tree_limit(hfl_tree *tree, unsigned limit, uint64_t *packages, uint32_t *history);
size_t hfl_tree_history_size(const hfl_tree *tree, unsigned limit);

/* Sets lengths[symbol] to the depth of each leaf, and returns the cost modulo 2^64. Spoils node_weights. */
uint64_t hfl_tree_lengths(const hfl_tree *tree, uint8_t *lengths);

#endif
