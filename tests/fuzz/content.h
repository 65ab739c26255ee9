/* Content from a recipe, so that a few choices give enough bytes for the paths of large blocks. */
#ifndef TESTS_FUZZ_CONTENT_H
#define TESTS_FUZZ_CONTENT_H

#include "fuzz/fuzz.h"

enum {
    CONTENT_SIZE_MAX = 5 << 19
};

/* Makes up to four pieces, each below 2^size_bits bytes, and returns their size: at most `capacity`. */
size_t choose_content(fuzz_input *input, uint8_t *dst, size_t capacity, unsigned size_bits);

/* One piece of exactly `size` bytes. */
void choose_filling(fuzz_input *input, uint8_t *dst, size_t size);

/* Mostly enough for 128 lanes and for every filter. Several chunks are slow, so they are rare. */
unsigned choose_size_bits(fuzz_input *input);

#endif
