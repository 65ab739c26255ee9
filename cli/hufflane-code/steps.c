/* The merges follow from the code lengths, so there is no second builder that could disagree with the
 * library. Huffman's algorithm finishes the deepest level first, and within a level joins the lightest two.
 */
#include "hufflane-code/steps.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/escape.h"
#include "hufflane-code/codebook.h"
#include "hufflane-code/show.h"

/* A symbol, or the result of an earlier step. */
typedef struct {
    span text;
    size_t step; /* from 1; 0 for a symbol */
    uint64_t weight;
} subtree;

typedef struct {
    subtree parts[2];
    uint64_t weight;
    size_t depth;
} merge;

typedef struct {
    merge *merges;
    size_t count;
    bool greedy; /* false if a length limit forced some merge */
} history;

static int deepest_and_lightest_first(const void *left, const void *right) {
    const symbol_entry *a = left;
    const symbol_entry *b = right;
    if (codeword_length(a) != codeword_length(b)) {
        return codeword_length(a) > codeword_length(b) ? -1 : 1;
    }
    if (a->weight != b->weight) {
        return a->weight < b->weight ? -1 : 1;
    }
    return by_codeword(b, a);
}

/* What is still to be merged: two queues, each deepest first. */
typedef struct {
    symbol_list leaves;
    size_t leaves_taken;
    size_t merges_taken;
} queues;

/* The lightest of the deepest, a symbol winning a tie. */
static subtree take_next(queues *waiting, const history *done, size_t *depth) {
    const symbol_entry *leaf = &waiting->leaves.symbols[waiting->leaves_taken];
    const merge *node = &done->merges[waiting->merges_taken];
    const size_t leaf_depth = waiting->leaves_taken < waiting->leaves.count ? codeword_length(leaf) : 0;
    const size_t node_depth = waiting->merges_taken < done->count ? node->depth : 0;
    if (leaf_depth > node_depth || (leaf_depth == node_depth && leaf->weight <= node->weight)) {
        waiting->leaves_taken++;
        *depth = leaf_depth;
        return (subtree){leaf->text, 0, leaf->weight};
    }
    *depth = node_depth;
    return (subtree){.step = ++waiting->merges_taken, .weight = node->weight};
}

static history retrace(const symbol_set *alphabet) {
    queues waiting = {.leaves = coded_symbols(alphabet, deepest_and_lightest_first)};
    history done = {allocate(waiting.leaves.count, sizeof(merge)), 0, true};
    uint64_t heaviest_taken = 0;
    while (done.count + 1 < waiting.leaves.count) {
        size_t depth;
        const subtree first = take_next(&waiting, &done, &depth);
        const subtree second = take_next(&waiting, &done, &depth);
        done.merges[done.count++] = (merge){{first, second}, first.weight + second.weight, depth - 1};
        done.greedy &= heaviest_taken <= first.weight;
        heaviest_taken = second.weight;
    }
    free(waiting.leaves.symbols);
    return done;
}

static void print_subtree(subtree part, unsigned decimals) {
    if (part.step > 0) {
        printf("#%zu", part.step);
    } else {
        print_symbol(part.text);
    }
    printf(" (%s)", show_amount(part.weight, decimals).text);
}

void print_steps(const symbol_set *alphabet) {
    const history done = retrace(alphabet);
    if (done.count == 0) {
        puts("One symbol needs no merge.");
    } else {
        puts(done.greedy ? "Each step merges the two lightest:"
                         : "Under the length limit, each step merges the two lightest of the deepest level:");
    }
    for (size_t i = 0; i < done.count; i++) {
        printf("#%zu = ", i + 1);
        print_subtree(done.merges[i].parts[0], alphabet->decimals);
        printf(" + ");
        print_subtree(done.merges[i].parts[1], alphabet->decimals);
        printf(" = %s\n", show_amount(done.merges[i].weight, alphabet->decimals).text);
    }
    free(done.merges);
}

static void print_subtree_json(subtree part) {
    if (part.step > 0) {
        printf("%zu", part.step);
    } else {
        print_json_string(stdout, part.text.at, part.text.size);
    }
}

void print_steps_json(const symbol_set *alphabet) {
    const history done = retrace(alphabet);
    printf("[");
    for (size_t i = 0; i < done.count; i++) {
        printf("%s\n    {\"step\": %zu, \"merges\": [", i > 0 ? "," : "", i + 1);
        print_subtree_json(done.merges[i].parts[0]);
        printf(", ");
        print_subtree_json(done.merges[i].parts[1]);
        printf("], \"weight\": %s}", show_amount(done.merges[i].weight, alphabet->decimals).text);
    }
    printf("\n  ]");
    free(done.merges);
}
