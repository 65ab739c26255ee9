/* Coded data that hufflane would never write. */
#ifndef TESTS_FUZZ_DAMAGE_H
#define TESTS_FUZZ_DAMAGE_H

#include "fuzz/fuzz.h"
#include "hufflane.h"

/* Changes one of `size` bytes, if there are any: more likely one near either end. */
void damage_byte(fuzz_input *input, uint8_t *bytes, size_t size);

typedef enum {
    QUIRK_NONE,
    QUIRK_STRIDE, /* any number of lanes of any length */
    QUIRK_MARKS,  /* and a mark in the wrong place, which must not change the result */
    QUIRK_SYMBOLS /* and swapped symbols: a valid bitstream that feeds wrong bytes to the model above it */
} block_quirk;

/* Gives a quirk to the Huffman blocks of an encoder with one thread. Only one encoder can have it at a time.
 */
block_quirk choose_quirk(fuzz_input *input, hfl_encoder *encoder);

#endif
