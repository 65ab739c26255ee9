/* Text repeats most of its LMS substrings (see suffixes.c) many times. The sorter need order only the
 * originals, and can give each copy the name of its original. */
#ifndef HFL_MODEL_SORTING_ORIGINALS_H
#define HFL_MODEL_SORTING_ORIGINALS_H

#include "base/bytes.h"

/* Some of the LMS substrings of a text. */
typedef struct {
    uint64_t *bits; /* one at the start of each */
    size_t count;
} hfl_substrings;

/* Fills `originals` from `all`, of which there is at least one, and sets sources[i] to the number of the
 * original that substring i equals. Long substrings and the last are always originals, and so may be others
 * that have occurred before. `cache` is scratch of `size` words. */
void hfl_find_originals(hfl_substrings *originals, uint32_t *sources, const uint8_t *text, size_t size,
                        hfl_substrings all, uint32_t *cache);

#endif
