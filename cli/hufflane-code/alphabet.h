/* Distinct symbols, each any string of bytes, with their weights and codewords. */
#ifndef CLI_CODE_ALPHABET_H
#define CLI_CODE_ALPHABET_H

#include <stdint.h>

#include "hufflane-code/span.h"

enum {
    ALPHABET_SYMBOLS_MAX = 2000000
};

typedef struct {
    span text;
    size_t line;     /* in its table */
    uint64_t weight; /* in units of 10^-decimals */
    char *codeword;  /* '0' and '1'; NULL for none */
} symbol_entry;

/* Start from zeros. It owns the texts and the codewords. */
typedef struct {
    symbol_entry *symbols;
    size_t count;
    size_t capacity;
    unsigned decimals;
    bool has_weights;
    bool code_is_given; /* the table has the codewords or their lengths */
    bool from_lengths;

    /* A hash table: each slot is 0, or one more than an index into `symbols`. */
    uint32_t *slots;
    size_t slot_count;
} symbol_set;

/* The symbol with this text, appended with no weight if it is new; NULL if the alphabet is full.
 * The pointer holds until the next call. */
symbol_entry *alphabet_find_or_add(symbol_set *alphabet, span text);

/* NULL if there is no such symbol. The alphabet is not empty. */
symbol_entry *alphabet_find(const symbol_set *alphabet, span text);

/* Nothing can be added or found after either of these. */
void alphabet_sort_by_weight(symbol_set *alphabet);
void alphabet_drop_last(symbol_set *alphabet);

void alphabet_free(symbol_set *alphabet);

static inline size_t codeword_length(const symbol_entry *symbol) {
    return symbol->codeword != NULL ? strlen(symbol->codeword) : 0;
}

#endif
