/* The generators behind corpus_generate. All use integer arithmetic only, and draw at most one random
 * number in an expression, since C leaves the order of operands to the compiler. */
#ifndef CORPUS_GENERATORS_H
#define CORPUS_GENERATORS_H

#include "corpus/random.h"

#include <stdbool.h>

/* Drops whatever does not fit, so that generators can write whole records. */
typedef struct {
    uint8_t *at;
    uint8_t *end;
} corpus_sink;

static inline bool corpus_has_room(const corpus_sink *out) {
    return out->at != out->end;
}

static inline void corpus_put(corpus_sink *out, uint8_t byte) {
    if (corpus_has_room(out)) {
        *out->at++ = byte;
    }
}

static inline void corpus_put_text(corpus_sink *out, const char *text) {
    for (; *text != '\0'; text++) {
        corpus_put(out, (uint8_t)*text);
    }
}

static inline void corpus_put_little_endian(corpus_sink *out, uint32_t value, unsigned bytes) {
    for (unsigned i = 0; i < bytes; i++) {
        corpus_put(out, (uint8_t)(value >> 8 * i));
    }
}

/* Below 2^bits, with a probability that falls about as 1/n. */
static inline size_t corpus_random_zipf(corpus_random *random, unsigned bits) {
    size_t octave = (size_t)1 << corpus_random_below(random, bits);
    return octave - 1 + corpus_random_below(random, octave);
}

/* A lower-case letter, as often as it occurs in the Tale. */
uint8_t corpus_random_letter(corpus_random *random);

/* Each fills the sink. */
typedef void corpus_generator(corpus_sink *out, corpus_random *random);

corpus_generator corpus_tale_counts, corpus_geometric, corpus_fibonacci, corpus_uniform, corpus_runs;
corpus_generator corpus_prose, corpus_urls, corpus_log, corpus_dna;
corpus_generator corpus_float32, corpus_bfloat16, corpus_audio, corpus_channels, corpus_records,
    corpus_bitmap;

#endif
