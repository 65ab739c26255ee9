/* A trained code: every byte has a codeword, so a record needs no table and no escape. */
#ifndef HFL_BLOCK_TRAINED_H
#define HFL_BLOCK_TRAINED_H

#include "hufflane.h"
#include "kernels/kernels.h"

enum {
    /* Wide enough for two typical codewords, small enough to stay in the first-level cache. */
    HFL_TRAINED_LOOKUP_BITS = 12
};

/* The one or two whole codewords at the start of HFL_TRAINED_LOOKUP_BITS bits. */
typedef struct {
    uint8_t symbols[2];
    uint8_t count;
    uint8_t bits;
} hfl_trained_lookup;

struct hfl_trained_code {
    hfl_byte_code code;
    hfl_trained_lookup lookups[1 << HFL_TRAINED_LOOKUP_BITS];
    const hfl_kernels *kernels;
    hfl_allocator allocator;
};

#endif
