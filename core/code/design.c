/* The public way into the code layer: any alphabet, 64-bit weights. */
#include <math.h>

#include "base/buffers.h"
#include "base/memory.h"
#include "code/canonical.h"
#include "code/tree.h"

/* Node numbers are 32 bits, and no size below may overflow. */
#define LEAVES_MAX hfl_min(UINT32_MAX, SIZE_MAX / (2 * HFL_TREE_DEPTH_MAX * sizeof(uint32_t)))

static bool add_weights(uint64_t *total, const uint64_t *weights, size_t count) {
    *total = 0;
    for (size_t i = 0; i < count; i++) {
        if (__builtin_add_overflow(*total, weights[i], total)) {
            return false;
        }
    }
    return true;
}

/* Returns the spare leaves for sorting. */
static hfl_leaf *lay_out_tree(hfl_tree *tree, hfl_arena *arena) {
    const size_t list_size = tree->leaf_count + HFL_TREE_SLACK;
    tree->leaves = hfl_arena_take(arena, list_size * sizeof *tree->leaves);
    tree->node_weights = hfl_arena_take(arena, list_size * sizeof *tree->node_weights);
    tree->nodes_used = hfl_arena_take(arena, tree->leaf_count * sizeof *tree->nodes_used);
    return hfl_arena_take(arena, list_size * sizeof *tree->leaves);
}

static bool limit_depth(hfl_tree *tree, unsigned limit, const hfl_allocator *allocator) {
    const size_t package_count = 2 * (tree->leaf_count + HFL_TREE_SLACK);
    uint64_t *packages = hfl_allocate(allocator, package_count * sizeof *packages);
    uint32_t *history = hfl_allocate(allocator, hfl_tree_history_size(tree, limit) * sizeof *history);
    const bool allocated = packages != NULL && history != NULL;
    if (allocated) {
        hfl_tree_limit(tree, limit, packages, history);
    }
    hfl_release(allocator, history);
    hfl_release(allocator, packages);
    return allocated;
}

static hfl_status choose_lengths(uint8_t *lengths, const uint64_t *weights, size_t count, size_t leaf_count,
                                 unsigned limit, const hfl_allocator *allocator) {
    hfl_tree tree = {.leaf_count = leaf_count};
    hfl_arena arena = {.base = NULL};
    lay_out_tree(&tree, &arena);
    arena = (hfl_arena){.base = hfl_allocate(allocator, arena.used)};
    if (arena.base == NULL) {
        return HFL_ERROR_MEMORY;
    }
    hfl_leaf *spare = lay_out_tree(&tree, &arena);

    /* Last symbol first, so that of equal weights the later lies deeper. */
    hfl_leaf *leaf = tree.leaves;
    for (size_t symbol = count; symbol-- > 0;) {
        if (weights[symbol] != 0) {
            *leaf++ = (hfl_leaf){weights[symbol], symbol};
        }
    }
    tree.leaves = hfl_sort_leaves(tree.leaves, spare, leaf_count);
    hfl_tree_build(&tree);
    const bool fits = tree.depth <= limit || limit_depth(&tree, limit, allocator);
    if (fits) {
        hfl_tree_lengths(&tree, lengths);
    }
    hfl_release(allocator, arena.base);
    return fits ? HFL_OK : HFL_ERROR_MEMORY;
}

hfl_status hfl_code_lengths(uint8_t *lengths, const uint64_t *weights, size_t count, unsigned max_length,
                            const hfl_allocator *allocator) {
    if (!hfl_buffers_are_valid(lengths, count, weights, count * sizeof *weights)) {
        return HFL_ERROR_ARGUMENT;
    }
    uint64_t total;
    if (!add_weights(&total, weights, count)) {
        return HFL_ERROR_OVERFLOW;
    }
    size_t leaf_count = 0;
    for (size_t symbol = 0; symbol < count; symbol++) {
        lengths[symbol] = weights[symbol] != 0;
        leaf_count += lengths[symbol];
    }
    if (leaf_count < 2) {
        return HFL_OK;
    }
    const unsigned limit = max_length != 0 ? max_length : HFL_TREE_DEPTH_MAX;
    if (limit < 64 && leaf_count > UINT64_C(1) << limit) {
        return HFL_ERROR_LENGTH_LIMIT;
    }
    if (leaf_count > LEAVES_MAX) {
        return HFL_ERROR_MEMORY;
    }
    const hfl_allocator memory = hfl_allocator_or_default(allocator);
    return choose_lengths(lengths, weights, count, leaf_count, limit, &memory);
}

hfl_status hfl_code_codewords(hfl_codeword *codewords, const uint8_t *lengths, size_t count) {
    if (!hfl_buffers_are_valid(codewords, count * sizeof *codewords, lengths, count)) {
        return HFL_ERROR_ARGUMENT;
    }
    size_t tally[HFL_CODEWORD_BITS_MAX + 1] = {0};
    for (size_t symbol = 0; symbol < count; symbol++) {
        if (lengths[symbol] > HFL_CODEWORD_BITS_MAX) {
            return HFL_ERROR_LENGTH_LIMIT;
        }
        tally[lengths[symbol]]++;
    }
    hfl_codeword next[HFL_CODEWORD_BITS_MAX + 1] = {{0, 0}};
    if (!hfl_first_codewords(next, tally, HFL_CODEWORD_BITS_MAX)) {
        return HFL_ERROR_NOT_PREFIX_FREE;
    }
    for (size_t symbol = 0; symbol < count; symbol++) {
        const unsigned length = lengths[symbol];
        codewords[symbol] = next[length];
        next[length] = hfl_codeword_plus(next[length], length != 0);
    }
    return HFL_OK;
}

hfl_status hfl_code_measure(hfl_code_cost *cost, const uint64_t *weights, const uint8_t *lengths,
                            size_t count) {
    if (cost == NULL || (count > 0 && (weights == NULL || lengths == NULL))) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_code_cost sum = {0};
    if (!add_weights(&sum.total_weight, weights, count)) {
        return HFL_ERROR_OVERFLOW;
    }
    for (size_t symbol = 0; symbol < count; symbol++) {
        if (weights[symbol] == 0) {
            continue;
        }
        if (lengths[symbol] == 0) {
            return HFL_ERROR_ARGUMENT;
        }
        uint64_t bits;
        if (__builtin_mul_overflow(weights[symbol], lengths[symbol], &bits) ||
            __builtin_add_overflow(sum.total_bits, bits, &sum.total_bits)) {
            return HFL_ERROR_OVERFLOW;
        }
        const double share = (double)weights[symbol] / (double)sum.total_weight;
        sum.entropy -= share * log2(share);
    }
    sum.average_length = sum.total_weight > 0 ? (double)sum.total_bits / (double)sum.total_weight : 0;
    *cost = sum;
    return HFL_OK;
}
