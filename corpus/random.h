/* A seeded generator (SplitMix64) that gives the same numbers on every machine. */
#ifndef CORPUS_RANDOM_H
#define CORPUS_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} corpus_random;

static inline uint64_t corpus_random_next(corpus_random *random) {
    uint64_t mixed = random->state += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
    return mixed ^ mixed >> 31;
}

/* From 0 to bound - 1. */
static inline size_t corpus_random_below(corpus_random *random, size_t bound) {
    return (size_t)(corpus_random_next(random) % bound);
}

#endif
