#include "code/byte_code.h"

#include <string.h>

#include "code/tree.h"

enum {
    LIST_SIZE = HFL_SYMBOLS + HFL_TREE_SLACK
};

static size_t gather_leaves(hfl_leaf *leaves, const uint32_t counts[HFL_SYMBOLS]) {
    size_t count = 0;
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        leaves[count] = (hfl_leaf){counts[symbol], symbol};
        count += counts[symbol] != 0;
    }
    return count;
}

uint32_t hfl_byte_code_choose_lengths(hfl_byte_code *code, const uint32_t counts[HFL_SYMBOLS]) {
    hfl_leaf leaves[2][LIST_SIZE];
    uint64_t node_weights[LIST_SIZE];
    uint32_t nodes_used[HFL_SYMBOLS];
    hfl_tree tree;
    tree.leaf_count = gather_leaves(leaves[0], counts);
    tree.leaves = hfl_sort_leaves(leaves[0], leaves[1], tree.leaf_count);
    tree.node_weights = node_weights;
    tree.nodes_used = nodes_used;
    hfl_tree_build(&tree);
    if (tree.depth > HFL_CODE_LENGTH_MAX) {
        uint64_t packages[2 * LIST_SIZE];
        uint32_t history[HFL_CODE_LENGTH_MAX * HFL_SYMBOLS];
        hfl_tree_limit(&tree, HFL_CODE_LENGTH_MAX, packages, history);
    }
    memset(code->lengths, 0, sizeof code->lengths);
    hfl_tree_lengths(&tree, code->lengths);

    uint32_t cost = 0;
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        cost += counts[symbol] * code->lengths[symbol];
    }
    return cost;
}

void hfl_byte_code_assign_codewords(hfl_byte_code *code) {
    uint32_t tally[HFL_CODE_LENGTH_MAX + 1] = {0};
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        code->codewords[symbol] = (uint16_t)tally[code->lengths[symbol]]++;
    }
    uint32_t first[HFL_CODE_LENGTH_MAX + 1] = {0};
    for (unsigned length = 1; length < HFL_CODE_LENGTH_MAX; length++) {
        first[length + 1] = (first[length] + tally[length]) << 1;
    }
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        const unsigned length = code->lengths[symbol];
        code->codewords[symbol] = length != 0 ? (uint16_t)(first[length] + code->codewords[symbol]) : 0;
    }
}
