/* Sets of positions, with a bit for each. */
#ifndef HFL_MODEL_SORTING_BIT_SCAN_H
#define HFL_MODEL_SORTING_BIT_SCAN_H

#include "base/bytes.h"
#include "base/compiler.h"

enum {
    WORD_BITS = 64
};

static inline size_t words_for(size_t bits) {
    return hfl_divide_up(bits, WORD_BITS);
}

HFL_INLINE void set_bit(uint64_t *words, size_t position) {
    words[position / WORD_BITS] |= (uint64_t)1 << position % WORD_BITS;
}

/* Visits the set bits from the lowest. The caller knows how many there are. */
typedef struct {
    const uint64_t *word;
    size_t first; /* the position of the word's lowest bit */
    uint64_t left;
} bit_scan;

HFL_INLINE bit_scan scan_of(const uint64_t *words) {
    return (bit_scan){words, 0, *words};
}

HFL_INLINE uint32_t next_bit(bit_scan *scan) {
    while (scan->left == 0) {
        scan->left = *++scan->word;
        scan->first += WORD_BITS;
    }
    const size_t position = scan->first + (unsigned)__builtin_ctzll(scan->left);
    scan->left &= scan->left - 1;
    return (uint32_t)position;
}

/* The first set bit after `position`. There must be one. */
HFL_INLINE uint32_t bit_after(const uint64_t *words, size_t position) {
    const uint64_t *word = words + position / WORD_BITS;
    bit_scan scan = {word, position - position % WORD_BITS, *word & ~(uint64_t)1 << position % WORD_BITS};
    return next_bit(&scan);
}

#endif
