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
    symbol_entry *symbol;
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
    const symbol_entry *a = ((const subtree *)left)->symbol;
    const symbol_entry *b = ((const subtree *)right)->symbol;
    if (codeword_length(a) != codeword_length(b)) {
        return codeword_length(a) > codeword_length(b) ? -1 : 1;
    }
    if (a->weight != b->weight) {
        return a->weight < b->weight ? -1 : 1;
    }
    return (a < b) - (a > b);
}

/* What is still to be merged: two queues, each deepest first. */
typedef struct {
    subtree *leaves;
    size_t leaf_count;
    size_t leaves_taken;
    size_t merges_taken;
} queues;

/* The lightest of the deepest, a symbol winning a tie. */
static subtree take_next(queues *waiting, const history *done, size_t *depth) {
    const subtree *leaf = &waiting->leaves[waiting->leaves_taken];
    const merge *node = &done->merges[waiting->merges_taken];
    const size_t leaf_depth = waiting->leaves_taken < waiting->leaf_count ? codeword_length(leaf->symbol) : 0;
    const size_t node_depth = waiting->merges_taken < done->count ? node->depth : 0;
    if (leaf_depth > node_depth || (leaf_depth == node_depth && leaf->weight <= node->weight)) {
        waiting->leaves_taken++;
        *depth = leaf_depth;
        return *leaf;
    }
    *depth = node_depth;
    return (subtree){.step = ++waiting->merges_taken, .weight = node->weight};
}

static history retrace(const symbol_set *alphabet) {
    queues waiting = {.leaves = allocate(alphabet->count, sizeof(subtree))};
    for (size_t i = 0; i < alphabet->count; i++) {
        symbol_entry *symbol = &alphabet->symbols[i];
        if (symbol->codeword != NULL) {
            waiting.leaves[waiting.leaf_count++] = (subtree){symbol, 0, symbol->weight};
        }
    }
    qsort(waiting.leaves, waiting.leaf_count, sizeof(subtree), deepest_and_lightest_first);
    history done = {allocate(waiting.leaf_count, sizeof(merge)), 0, true};
    uint64_t heaviest_taken = 0;
    while (done.count + 1 < waiting.leaf_count) {
        size_t depth;
        const subtree first = take_next(&waiting, &done, &depth);
        const subtree second = take_next(&waiting, &done, &depth);
        done.merges[done.count++] = (merge){{first, second}, first.weight + second.weight, depth - 1};
        done.greedy &= heaviest_taken <= first.weight;
        heaviest_taken = second.weight;
    }
    free(waiting.leaves);
    return done;
}

/* `bits` holds the `depth` bits that lead to the part. Merging gave each symbol the length that it has. */
static void label_subtree(subtree part, const history *done, char *bits, size_t depth) {
    if (part.step == 0) {
        memcpy(part.symbol->codeword, bits, depth);
        return;
    }
    for (size_t side = 0; side < 2; side++) {
        bits[depth] = "01"[side];
        label_subtree(done->merges[part.step - 1].parts[side], done, bits, depth + 1);
    }
}

void label_as_merged(symbol_set *alphabet) {
    const history done = retrace(alphabet);
    char bits[HFL_CODEWORD_BITS_MAX];
    if (done.count > 0) {
        label_subtree((subtree){.step = done.count}, &done, bits, 0);
    }
    free(done.merges);
}

static void print_subtree(subtree part, unsigned decimals) {
    if (part.step > 0) {
        printf("#%zu", part.step);
    } else {
        print_symbol(part.symbol->text);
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

static void print_subtree_json(json_writer *json, subtree part) {
    if (part.step > 0) {
        json_integer(json, NULL, part.step);
    } else {
        json_bytes(json, NULL, part.symbol->text.at, part.symbol->text.size);
    }
}

void print_steps_json(json_writer *json, const symbol_set *alphabet) {
    const history done = retrace(alphabet);
    json_open(json, "steps", '[');
    for (size_t i = 0; i < done.count; i++) {
        json_open(json, NULL, '{');
        json_integer(json, "step", i + 1);
        json_open(json, "merges", '[');
        print_subtree_json(json, done.merges[i].parts[0]);
        print_subtree_json(json, done.merges[i].parts[1]);
        json_close(json, ']');
        json_literal(json, "weight", show_amount(done.merges[i].weight, alphabet->decimals).text);
        json_close(json, '}');
    }
    json_close(json, ']');
    free(done.merges);
}
