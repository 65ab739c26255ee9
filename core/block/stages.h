/* Divides a code into stages. Rare depths would cost every symbol a step, so the longest codewords, which all
 * start with some zeros, go to a later stage without those zeros. That adds no bit. */
#ifndef HFL_BLOCK_STAGES_H
#define HFL_BLOCK_STAGES_H

#include "kernels/depths.h"

enum {
    HFL_STAGES_MAX = HFL_CODE_LENGTH_MAX
};

/* A complete code. Its symbols go from the longest codewords to the shortest, and by value within a length.
 */
typedef struct {
    const uint8_t *lengths; /* by symbol */
    unsigned longest;
    unsigned symbol_limit;
    /* The first longer[n] symbols have more than n bits. */
    unsigned longer[HFL_CODE_LENGTH_MAX + 1];
    /* The nodes with children at each depth. */
    unsigned inner[HFL_CODE_LENGTH_MAX + 1];
    uint8_t symbols[HFL_SYMBOLS + 8];
} hfl_sorted_code;

/* Stage s takes the codewords that start with zeros[s] zeros, but not with zeros[s + 1]. zeros[0] is 0, and
 * so is zeros[count], as the last stage takes all that are left. */
typedef struct {
    unsigned count;
    uint8_t zeros[HFL_STAGES_MAX + 1];
} hfl_staging;

void hfl_sort_code(hfl_sorted_code *code, const uint8_t lengths[HFL_SYMBOLS]);

/* The numbers of zeros must rise, and stay below the longest length. False if the stage is too deep. */
bool hfl_make_stage(hfl_stage *stage, const hfl_sorted_code *code, const hfl_staging *staging,
                    unsigned index);

/* The staging that decodes `size` symbols fastest. Returns whether that beats lanes. */
bool hfl_choose_staging(hfl_staging *staging, const hfl_sorted_code *code, size_t size);

#endif
