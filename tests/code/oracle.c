#include "code/oracle.h"

#include <stdlib.h>

#define IMPOSSIBLE (UINT64_MAX / 2)

/* `space` is what is left of the code space, in codewords of `limit` bits. */
static uint64_t search(const uint64_t *weights, size_t count, unsigned limit, uint64_t space) {
    if (count == 0) {
        return 0;
    }
    if (weights[0] == 0) {
        return search(weights + 1, count - 1, limit, space);
    }
    uint64_t best = IMPOSSIBLE;
    for (unsigned length = 1; length <= limit; length++) {
        const uint64_t share = UINT64_C(1) << (limit - length);
        if (share <= space) {
            const uint64_t cost = weights[0] * length + search(weights + 1, count - 1, limit, space - share);
            best = cost < best ? cost : best;
        }
    }
    return best;
}

uint64_t cost_by_search(const uint64_t *weights, size_t count, unsigned limit) {
    return search(weights, count, limit, UINT64_C(1) << limit);
}

static int ascending(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left;
    const uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

uint64_t cost_by_coins(const uint64_t *weights, size_t count, unsigned limit) {
    uint64_t coins[2 * ORACLE_SYMBOLS_MAX] = {0};
    size_t coin_count = 0;
    size_t leaves = 0;
    for (unsigned level = 0; level < limit; level++) {
        const size_t packages = coin_count / 2;
        for (size_t i = 0; i < packages; i++) {
            coins[i] = coins[2 * i] + coins[2 * i + 1];
        }
        leaves = 0;
        for (size_t i = 0; i < count; i++) {
            coins[packages + leaves] = weights[i];
            leaves += weights[i] != 0;
        }
        coin_count = packages + leaves;
        qsort(coins, coin_count, sizeof *coins, ascending);
    }
    uint64_t cost = 0;
    for (size_t i = 0; i + 2 < 2 * leaves; i++) {
        cost += coins[i];
    }
    return cost;
}
