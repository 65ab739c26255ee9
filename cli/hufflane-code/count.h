/* Weights from the contents of a file. */
#ifndef CLI_CODE_COUNT_H
#define CLI_CODE_COUNT_H

#include "hufflane-code/alphabet.h"

typedef enum {
    COUNT_NOTHING,
    COUNT_BYTES,
    COUNT_WORDS /* alternating runs of ASCII letters and of other bytes */
} count_unit;

/* Fills an empty alphabet, commonest symbol first. Reports failures. */
bool count_file(symbol_set *alphabet, const char *path, count_unit unit);

#endif
