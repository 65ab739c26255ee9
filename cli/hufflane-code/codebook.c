#include "hufflane-code/codebook.h"

#include <stdlib.h>

#include "hufflane-code/memory.h"

static char *spell(hfl_codeword codeword, unsigned length) {
    char *bits = allocate(length + 1, 1);
    for (unsigned place = 0; place < length; place++) {
        const uint64_t half = place < 64 ? codeword.low : codeword.high;
        bits[length - 1 - place] = (half >> place % 64 & 1) != 0 ? '1' : '0';
    }
    return bits;
}

static hfl_status assign_codewords(symbol_set *alphabet, const uint8_t *lengths, code_summary *summary) {
    hfl_codeword *codewords = allocate(alphabet->count, sizeof *codewords);
    const hfl_status status = hfl_code_codewords(codewords, lengths, alphabet->count);
    for (size_t i = 0; status == HFL_OK && i < alphabet->count; i++) {
        alphabet->symbols[i].codeword = lengths[i] > 0 ? spell(codewords[i], lengths[i]) : NULL;
        summary->longest = lengths[i] > summary->longest ? lengths[i] : summary->longest;
    }
    free(codewords);
    return status;
}

hfl_status build_code(symbol_set *alphabet, unsigned max_length, code_summary *summary) {
    *summary = (code_summary){.fixed_length = 1};
    uint64_t *weights = allocate(alphabet->count, sizeof *weights);
    uint8_t *lengths = allocate(alphabet->count, sizeof *lengths);
    for (size_t i = 0; i < alphabet->count; i++) {
        weights[i] = alphabet->symbols[i].weight;
        summary->codewords += weights[i] > 0;
    }
    while ((size_t)1 << summary->fixed_length < summary->codewords) {
        summary->fixed_length++;
    }
    hfl_status status = hfl_code_lengths(lengths, weights, alphabet->count, max_length, NULL);
    if (status == HFL_OK) {
        status = hfl_code_measure(&summary->cost, weights, lengths, alphabet->count);
    }
    if (status == HFL_OK) {
        status = assign_codewords(alphabet, lengths, summary);
    }
    free(lengths);
    free(weights);
    return status;
}

code_verdict check_code(const symbol_set *alphabet) {
    const char **codewords = allocate(alphabet->count, sizeof *codewords);
    size_t *owners = allocate(alphabet->count, sizeof *owners);
    size_t count = 0;
    for (size_t i = 0; i < alphabet->count; i++) {
        if (alphabet->symbols[i].codeword != NULL) {
            owners[count] = i;
            codewords[count++] = alphabet->symbols[i].codeword;
        }
    }
    hfl_code_verdict found;
    const hfl_status status = hfl_code_check(&found, codewords, count, NULL);
    const code_verdict verdict = {status, count, found.complete, &alphabet->symbols[owners[found.earlier]],
                                  &alphabet->symbols[owners[found.later]]};
    free(owners);
    free(codewords);
    return verdict;
}

symbol_list coded_symbols(const symbol_set *alphabet, int (*compare)(const void *, const void *)) {
    symbol_list list = {allocate(alphabet->count, sizeof(symbol_entry)), 0};
    for (size_t i = 0; i < alphabet->count; i++) {
        if (alphabet->symbols[i].codeword != NULL) {
            list.symbols[list.count++] = alphabet->symbols[i];
        }
    }
    qsort(list.symbols, list.count, sizeof(symbol_entry), compare);
    return list;
}

int by_codeword(const void *left, const void *right) {
    return strcmp(((const symbol_entry *)left)->codeword, ((const symbol_entry *)right)->codeword);
}
