/* Numbers as people write them. */
#ifndef CLI_CODE_TABLE_NUMBER_H
#define CLI_CODE_TABLE_NUMBER_H

#include "hufflane-code/span.h"

/* The value is digits * 10^exponent, a percentage being a hundredth of what is written. */
typedef struct {
    uint64_t digits;
    int exponent;
    bool is_percentage;
} decimal;

/* Returns what is wrong with it, or NULL. Whichever of '.' and ',' is not the mark may separate thousands. */
const char *parse_number(decimal *result, span text, char decimal_mark);
bool is_value(span text);     /* has the form of a number or a codeword, even if that cannot be used */
bool holds_number(span text); /* a digit anywhere but in a name such as "s1" */

#endif
