/* An encoder and a decoder for each kernel set that runs here, as the fixture of a group of tests. */
#ifndef TESTS_BLOCK_CODERS_H
#define TESTS_BLOCK_CODERS_H

#include "hufflane.h"
#include "support/guarded.h"
#include "support/unit.h"

typedef struct {
    hfl_encoder *encoder;
    hfl_decoder *decoder;
} coder;

typedef struct {
    coder sets[8]; /* the reference is first */
    size_t count;
    guarded_region source;
    guarded_region coded;
    guarded_region output;
} coders;

/* The state of each test is `coders`. */
int run_with_each_layout(const struct CMUnitTest *tests, size_t count);

/* Asserts that every set writes the reference's block and restores `src` from it, in buffers of the exact
 * size against either guard page. Returns the size of the block. */
size_t assert_round_trips(const coders *all, const uint8_t *src, size_t size);

/* Asserts that every set gives the same verdict and output, and returns the verdict. */
hfl_status decode_with_all(const coders *all, uint8_t *dst, size_t dst_size, const uint8_t *block,
                           size_t block_size);

#endif
