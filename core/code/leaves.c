/* A radix sort, lowest digit first. No branch depends on a weight, which matters more than anything else
 * when every block brings new weights. */
#include "code/leaves.h"

#include <string.h>

enum {
    DIGIT_BITS = 6,
    DIGITS = 1 << DIGIT_BITS
};

static void sort_by_digit(hfl_leaf *sorted, const hfl_leaf *leaves, size_t count, unsigned shift) {
    uint32_t places[DIGITS] = {0};
    for (size_t i = 0; i < count; i++) {
        places[(leaves[i].weight >> shift) % DIGITS]++;
    }
    uint32_t place = 0;
    for (size_t digit = 0; digit < DIGITS; digit++) {
        const uint32_t tally = places[digit];
        places[digit] = place;
        place += tally;
    }
    for (size_t i = 0; i < count; i++) {
        sorted[places[(leaves[i].weight >> shift) % DIGITS]++] = leaves[i];
    }
}

hfl_leaf *hfl_sort_leaves(hfl_leaf *leaves, hfl_leaf *spare, size_t count) {
    uint64_t bits_in_use = 0;
    for (size_t i = 0; i < count; i++) {
        bits_in_use |= leaves[i].weight;
    }
    for (unsigned shift = 0; bits_in_use != 0; shift += DIGIT_BITS, bits_in_use >>= DIGIT_BITS) {
        hfl_leaf *sorted = spare;
        sort_by_digit(sorted, leaves, count, shift);
        spare = leaves;
        leaves = sorted;
    }
    return leaves;
}
