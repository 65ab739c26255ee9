/* The codec's way into the code layer: byte alphabets, no allocation. */
#ifndef HFL_CODE_BYTE_CODE_H
#define HFL_CODE_BYTE_CODE_H

#include "kernels/entropy.h"

/* Sets code->lengths to an optimal code of at most HFL_CODE_LENGTH_MAX bits and returns its cost in bits.
 * At least two counts are not 0, and they add up to at most HFL_HISTOGRAM_SIZE_MAX. */
uint32_t hfl_byte_code_choose_lengths(hfl_byte_code *code, const uint32_t counts[HFL_SYMBOLS]);

/* Sets code->codewords from code->lengths. */
void hfl_byte_code_assign_codewords(hfl_byte_code *code);

#endif
