/* Generated numbers, images and genomes, of the kinds that the corpus lacks. All are the same on every
 * machine. */
#ifndef TESTS_SUPPORT_VALUES_H
#define TESTS_SUPPORT_VALUES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Normally distributed IEEE floats of 2, 4 or 8 bytes. */
void generate_floats(uint8_t *dst, size_t size, unsigned width);

/* Normally distributed positive integers that fill a little over half of their `width` bytes. */
void generate_integers(uint8_t *dst, size_t size, unsigned width);

/* Interleaved random walks. */
void generate_walks(uint8_t *dst, size_t size, unsigned width, unsigned channels);

/* Random walks with more to them than a delta can take out. */
typedef struct {
    unsigned width;    /* 1 to 8 */
    unsigned channels; /* at most SIGNAL_CHANNELS_MAX */
    bool big_endian;
    bool decimal; /* floats of width 4 or 8, in units of 10^-digits */
    unsigned digits;
    size_t row;  /* if not 0, the walks start again after this many records, as in an image */
    bool colour; /* the channels share most of their noise */
    bool tone;   /* a loud tone over little noise */
} signal_shape;

enum {
    SIGNAL_CHANNELS_MAX = 128
};

void generate_signal(uint8_t *dst, size_t size, signal_shape shape, uint64_t seed);

/* Records of `stride` bytes, in which each byte has an alphabet of its own. */
void generate_fields(uint8_t *dst, size_t size, unsigned stride);

/* FASTA in which about half of the bases lie in runs of lower case. */
void generate_masked_bases(uint8_t *dst, size_t size, size_t line_length, bool crlf);

/* The kinds of the corpus, and then one for each filter that those do not call for; NULL past the last. */
const char *any_kind_name(size_t index);

/* Aborts for an unknown kind. */
void generate_any(uint8_t *dst, size_t size, const char *kind, uint64_t seed);

#endif
