/* The symbols that occur, in order of weight: the input of Huffman's algorithm. */
#ifndef HFL_CODE_LEAVES_H
#define HFL_CODE_LEAVES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t weight;
    uint64_t symbol;
} hfl_leaf;

/* Sorts by rising weight, equal weights keeping their order. `spare` is as large as `leaves`, and the
 * result is in whichever of the two is returned. `count` is below 2^32. */
hfl_leaf *hfl_sort_leaves(hfl_leaf *leaves, hfl_leaf *spare, size_t count);

#endif
