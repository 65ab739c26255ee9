/* The least cost of any prefix code, found in ways that share nothing with the library. Weights of 0 are
 * ignored, at least two others are needed, and the code must be possible. */
#ifndef TESTS_CODE_ORACLE_H
#define TESTS_CODE_ORACLE_H

#include <stddef.h>
#include <stdint.h>

enum {
    ORACLE_SYMBOLS_MAX = 600
};

/* Tries every assignment of lengths that satisfies Kraft's inequality. For a handful of symbols. */
uint64_t cost_by_search(const uint64_t *weights, size_t count, unsigned limit);

/* Package-merge as published, with whole lists. */
uint64_t cost_by_coins(const uint64_t *weights, size_t count, unsigned limit);

#endif
