#include "code/byte_code.h"

#include "base/bytes.h"
#include "base/compiler.h"
#include "code/canonical.h"
#include "code/tree.h"

enum {
    LIST_SIZE = HFL_SYMBOLS + HFL_TREE_SLACK,
    /* Absent symbols come in long runs that change little from block to block, so it pays to skip groups. */
    GROUP = 8
};

static bool any_count(const uint32_t counts[GROUP]) {
    uint64_t words[GROUP / 2];
    memcpy(words, counts, sizeof words);
    return (words[0] | words[1] | words[2] | words[3]) != 0;
}

static size_t gather_leaves(hfl_leaf *leaves, const uint32_t counts[HFL_SYMBOLS]) {
    hfl_leaf *leaf = leaves;
    for (size_t group = 0; group < HFL_SYMBOLS; group += GROUP) {
        if (any_count(counts + group)) {
            HFL_UNROLL
            for (size_t i = 0; i < GROUP; i++) {
                *leaf = (hfl_leaf){counts[group + i], group + i};
                leaf += counts[group + i] != 0;
            }
        }
    }
    return (size_t)(leaf - leaves);
}

typedef struct {
    hfl_leaf leaves[2][LIST_SIZE];
    uint64_t node_weights[LIST_SIZE];
    uint32_t nodes_used[HFL_SYMBOLS];
    uint64_t packages[2 * LIST_SIZE];
    uint32_t history[HFL_CODE_LENGTH_MAX * HFL_SYMBOLS];
} tree_memory;

_Static_assert(sizeof(tree_memory) <= HFL_BYTE_CODE_SCRATCH_BYTES, "the lists fit the caller's memory");

uint32_t hfl_byte_code_choose_with_scratch(hfl_byte_code *code, const uint32_t counts[HFL_SYMBOLS],
                                           void *scratch) {
    tree_memory *memory = scratch;
    hfl_tree tree;
    tree.leaf_count = gather_leaves(memory->leaves[0], counts);
    tree.leaves = hfl_sort_leaves(memory->leaves[0], memory->leaves[1], tree.leaf_count);
    tree.node_weights = memory->node_weights;
    tree.nodes_used = memory->nodes_used;
    hfl_tree_build(&tree);
    if (tree.depth > HFL_CODE_LENGTH_MAX) {
        hfl_tree_limit(&tree, HFL_CODE_LENGTH_MAX, memory->packages, memory->history);
    }
    memset(code->lengths, 0, sizeof code->lengths);
    return (uint32_t)hfl_tree_lengths(&tree, code->lengths);
}

uint32_t hfl_byte_code_choose_lengths(hfl_byte_code *code, const uint32_t counts[HFL_SYMBOLS]) {
    tree_memory memory;
    return hfl_byte_code_choose_with_scratch(code, counts, &memory);
}

void hfl_byte_code_assign_codewords(hfl_byte_code *code) {
    uint8_t symbols[HFL_SYMBOLS];
    size_t count = 0;
    for (size_t group = 0; group < HFL_SYMBOLS; group += GROUP) {
        if (hfl_load_le64(code->lengths + group) != 0) {
            HFL_UNROLL
            for (size_t i = 0; i < GROUP; i++) {
                symbols[count] = (uint8_t)(group + i);
                count += code->lengths[group + i] != 0;
            }
        }
    }
    size_t tally[HFL_CODE_LENGTH_MAX + 1] = {0};
    uint8_t ranks[HFL_SYMBOLS];
    for (size_t i = 0; i < count; i++) {
        ranks[i] = (uint8_t)tally[code->lengths[symbols[i]]]++;
    }
    hfl_codeword first[HFL_CODE_LENGTH_MAX + 1];
    hfl_first_codewords(first, tally, HFL_CODE_LENGTH_MAX);
    memset(code->codewords, 0, sizeof code->codewords);
    for (size_t i = 0; i < count; i++) {
        code->codewords[symbols[i]] = (uint16_t)(first[code->lengths[symbols[i]]].low + ranks[i]);
    }
}
