/* Generated arrays of numbers, of the kinds that the corpus lacks. */
#ifndef TESTS_MODEL_VALUES_H
#define TESTS_MODEL_VALUES_H

#include <stddef.h>
#include <stdint.h>

/* Normally distributed IEEE floats of 2, 4 or 8 bytes. */
void generate_floats(uint8_t *dst, size_t size, unsigned width);

/* Normally distributed positive integers that fill a little over half of their `width` bytes. */
void generate_integers(uint8_t *dst, size_t size, unsigned width);

/* Interleaved random walks. */
void generate_walks(uint8_t *dst, size_t size, unsigned width, unsigned channels);

#endif
