/* The codec's way into the code layer: byte alphabets, no allocation. */
#ifndef HFL_CODE_BYTE_CODE_H
#define HFL_CODE_BYTE_CODE_H

#include "kernels/entropy.h"

enum {
    HFL_BYTE_CODE_SCRATCH_BYTES = 27 * 1024
};

/* Sets code->lengths to an optimal code of at most HFL_CODE_LENGTH_MAX bits and returns its cost in bits.
 * At least two counts are not 0, and they add up to at most HFL_HISTOGRAM_SIZE_MAX. */
uint32_t hfl_byte_code_choose_lengths(hfl_byte_code *code, const uint32_t counts[HFL_SYMBOLS]);

/* The same for a caller that is deep in the stack: the lists go to HFL_BYTE_CODE_SCRATCH_BYTES of aligned
 * memory instead. */
uint32_t hfl_byte_code_choose_with_scratch(hfl_byte_code *code, const uint32_t counts[HFL_SYMBOLS],
                                           void *scratch);

/* Sets code->codewords from code->lengths. */
void hfl_byte_code_assign_codewords(hfl_byte_code *code);

#endif
