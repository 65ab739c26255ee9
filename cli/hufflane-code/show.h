/* Symbols and weights as text. */
#ifndef CLI_CODE_SHOW_H
#define CLI_CODE_SHOW_H

#include <stdint.h>

#include "hufflane-code/memory.h"

typedef struct {
    char text[96];
} short_text;

/* Escaped, in quotes and cut short if long: for messages. */
short_text excerpt(span text);

/* amount * 10^-decimals, exactly, as a number that JSON also accepts. */
short_text show_amount(uint64_t amount, unsigned decimals);

/* Whether a symbol would be misread from a table without quotes. */
bool needs_quotes(span text);

/* Appends a symbol as a table would have it: escaped, and quoted where that matters. Returns its columns. */
size_t append_symbol(byte_buffer *out, span text);

/* Prints that on standard output. Returns its columns. */
size_t print_symbol(span text);

#endif
