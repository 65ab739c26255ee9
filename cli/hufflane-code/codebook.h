/* The library's code functions, applied to an alphabet. */
#ifndef CLI_CODE_CODEBOOK_H
#define CLI_CODE_CODEBOOK_H

#include "hufflane-code/alphabet.h"
#include "hufflane.h"

typedef struct {
    hfl_code_cost cost; /* in the units of the weights */
    size_t codewords;
    unsigned longest;
    unsigned fixed_length; /* of the shortest code whose codewords are all alike in length */
} code_summary;

/* The length of each symbol's codeword in the best code, for the caller to free. Reports a failure under
 * `name`, and then returns NULL. */
uint8_t *optimal_lengths(const symbol_set *alphabet, unsigned max_length, code_summary *summary,
                         const char *name);

/* Gives each symbol of nonzero length its canonical codeword. */
hfl_status assign_codewords(symbol_set *alphabet, const uint8_t *lengths);

/* Both of those. */
bool build_code(symbol_set *alphabet, unsigned max_length, code_summary *summary, const char *name);

bool report_overflow(const char *name);

typedef struct {
    hfl_status status;
    size_t codewords;
    bool complete;
    const symbol_entry *earlier; /* the two that clash, with HFL_ERROR_NOT_PREFIX_FREE */
    const symbol_entry *later;
} code_verdict;

code_verdict check_code(const symbol_set *alphabet);

/* Copies of the symbols that have a codeword, sharing text and codeword with the alphabet. The caller frees
 * `symbols`. */
typedef struct {
    symbol_entry *symbols;
    size_t count;
} symbol_list;

/* Sorted by `compare`, as by qsort. */
symbol_list coded_symbols(const symbol_set *alphabet, int (*compare)(const void *, const void *));
int by_codeword(const void *left, const void *right);

#endif
