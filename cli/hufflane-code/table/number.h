/* One number, as written in any country. */
#ifndef CLI_CODE_TABLE_NUMBER_H
#define CLI_CODE_TABLE_NUMBER_H

#include <stdint.h>

#include "hufflane-code/span.h"

/* The value is digits * 10^exponent, a percentage being a hundredth of what is written. */
typedef struct {
    uint64_t digits;
    int exponent;
    bool is_percentage;
} number;

typedef enum {
    NUMBER_OK,
    NUMBER_MALFORMED,
    NUMBER_NEGATIVE,
    NUMBER_NOT_FINITE,
    NUMBER_OUT_OF_RANGE
} number_status;

/* Whichever of '.' and ',' is not the decimal mark may separate thousands. */
number_status parse_number(number *result, span text, char decimal_mark);

/* Whether the writer seems to have meant a number, valid or not. It tells entries from titles. */
bool resembles_number(span text);

#endif
