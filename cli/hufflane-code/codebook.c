#include "hufflane-code/codebook.h"

#include <stdlib.h>

#include "common/report.h"
#include "hufflane-code/memory.h"

static char *spell(hfl_codeword codeword, unsigned length) {
    char *bits = allocate(length + 1, 1);
    for (unsigned place = 0; place < length; place++) {
        const uint64_t half = place < 64 ? codeword.low : codeword.high;
        bits[length - 1 - place] = (half >> place % 64 & 1) != 0 ? '1' : '0';
    }
    return bits;
}

hfl_status assign_codewords(symbol_set *alphabet, const uint8_t *lengths) {
    hfl_codeword *codewords = allocate(alphabet->count, sizeof *codewords);
    const hfl_status status = hfl_code_codewords(codewords, lengths, alphabet->count);
    for (size_t i = 0; status == HFL_OK && i < alphabet->count; i++) {
        alphabet->symbols[i].codeword = lengths[i] > 0 ? spell(codewords[i], lengths[i]) : NULL;
    }
    free(codewords);
    return status;
}

bool report_overflow(const char *name) {
    return report(name, "the weights are too large: the total bits pass 2^64 - 1");
}

uint8_t *optimal_lengths(const symbol_set *alphabet, unsigned max_length, code_summary *summary,
                         const char *name) {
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
    free(weights);
    if (status == HFL_OK) {
        for (size_t i = 0; i < alphabet->count; i++) {
            summary->longest = lengths[i] > summary->longest ? lengths[i] : summary->longest;
        }
        return lengths;
    }
    if (status == HFL_ERROR_LENGTH_LIMIT) {
        report(name, "--max-length=%u is too short: %zu symbols need at least %u bits", max_length,
               summary->codewords, summary->fixed_length);
    } else if (status == HFL_ERROR_OVERFLOW) {
        report_overflow(name);
    } else {
        report(name, "%s", hfl_status_string(status));
    }
    free(lengths);
    return NULL;
}

bool build_code(symbol_set *alphabet, unsigned max_length, code_summary *summary, const char *name) {
    uint8_t *lengths = optimal_lengths(alphabet, max_length, summary, name);
    if (lengths == NULL) {
        return false;
    }
    const hfl_status status = assign_codewords(alphabet, lengths);
    free(lengths);
    return status == HFL_OK || report(name, "%s", hfl_status_string(status));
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
