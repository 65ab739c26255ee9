/* The tree of a code, on standard output. */
#ifndef CLI_CODE_DRAWING_H
#define CLI_CODE_DRAWING_H

#include "hufflane-code/alphabet.h"

/* Reports a code that is too deep to draw. */
bool can_draw(const symbol_set *alphabet, const char *name);

void print_tree(const symbol_set *alphabet);
void print_dot(const symbol_set *alphabet);

#endif
