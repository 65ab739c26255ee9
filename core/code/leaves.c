/* Every block brings new weights, so a comparison sort would spend its time on mispredicted branches.
 * Neither sort here has a branch that depends on the order. */
#include "code/leaves.h"

#include "base/compiler.h"

enum {
    DIGIT_BITS = 6,
    DIGITS = 1 << DIGIT_BITS,

    /* Up to this many leaves, comparing each with all others is faster than the radix sort. */
    FEW_LEAVES = 128,
    /* A key is a weight, then the leaf's place, in 31 bits. */
    KEY_WEIGHT_MAX = INT32_MAX / FEW_LEAVES,
    KEYS_A_VECTOR = 4,
    VECTORS_A_PASS = 4,
    KEYS_A_PASS = KEYS_A_VECTOR * VECTORS_A_PASS
};

/* The compiler's own vectors: 128 bits need no flags and no dispatch on any machine. */
typedef int32_t key_vector __attribute__((vector_size(KEYS_A_VECTOR * sizeof(int32_t))));

typedef union {
    int32_t each[FEW_LEAVES + KEYS_A_PASS];
    key_vector vectors[(FEW_LEAVES + KEYS_A_PASS) / KEYS_A_VECTOR];
} key_array;

/* For each of KEYS_A_PASS keys, the number of keys below it. */
static void rank_keys(key_vector *ranks, const key_vector *keys, const int32_t *all, size_t count) {
    key_vector below[VECTORS_A_PASS] = {{0}};
    HFL_NO_UNROLL
    for (size_t other = 0; other < count; other++) {
        HFL_UNROLL
        for (size_t i = 0; i < VECTORS_A_PASS; i++) {
            below[i] -= keys[i] > all[other]; /* true is -1 */
        }
    }
    HFL_UNROLL
    for (size_t i = 0; i < VECTORS_A_PASS; i++) {
        ranks[i] = below[i];
    }
}

static void sort_by_rank(hfl_leaf *sorted, const hfl_leaf *leaves, size_t count) {
    key_array keys;
    key_array ranks;
    for (size_t i = 0; i < count; i++) {
        keys.each[i] = (int32_t)(leaves[i].weight * FEW_LEAVES + i);
    }
    for (size_t i = 0; i < KEYS_A_PASS; i++) {
        keys.each[count + i] = 0;
    }
    for (size_t first = 0; first * KEYS_A_VECTOR < count; first += VECTORS_A_PASS) {
        rank_keys(ranks.vectors + first, keys.vectors + first, keys.each, count);
    }
    for (size_t i = 0; i < count; i++) {
        sorted[ranks.each[i]] = leaves[i];
    }
}

/* One pass of a radix sort. */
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
    if (count <= FEW_LEAVES && bits_in_use <= KEY_WEIGHT_MAX) {
        sort_by_rank(spare, leaves, count);
        return spare;
    }
    for (unsigned shift = 0; bits_in_use != 0; shift += DIGIT_BITS, bits_in_use >>= DIGIT_BITS) {
        hfl_leaf *sorted = spare;
        sort_by_digit(sorted, leaves, count, shift);
        spare = leaves;
        leaves = sorted;
    }
    return leaves;
}
