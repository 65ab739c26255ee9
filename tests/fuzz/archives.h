/* Archives from a recipe: written by the encoder, then damaged, then mostly given right checksums again. */
#ifndef TESTS_FUZZ_ARCHIVES_H
#define TESTS_FUZZ_ARCHIVES_H

#include "fuzz/fuzz.h"

enum {
    ARCHIVE_SIZE_MAX = 4 << 20
};

typedef struct {
    uint8_t *bytes;
    size_t size;
    const uint8_t *content; /* what it must decode to; NULL if it may be damaged */
    size_t content_size;
} fuzz_archive;

/* The result holds until the next call. Chunks are made of pieces below 2^size_bits bytes. */
fuzz_archive choose_archive(fuzz_input *input, unsigned size_bits);

/* Does one thing to the records of an archive, and leaves their checksums as they are. */
void damage_archive(fuzz_input *input, fuzz_archive *archive);

#endif
