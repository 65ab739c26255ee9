/* Between text and strings of 0 and 1. Each prints its result, or reports a fault and prints nothing.
 * `name` says in messages where the input came from, and may be NULL. */
#ifndef CLI_CODE_TRANSLATE_H
#define CLI_CODE_TRANSLATE_H

#include "hufflane-code/alphabet.h"

bool encode_text(const symbol_set *alphabet, span text, const char *name);
bool decode_bits(const symbol_set *alphabet, span bits, const char *name);

#endif
