/* The tree of a built code, on standard output. */
#ifndef CLI_CODE_DRAWING_H
#define CLI_CODE_DRAWING_H

#include "hufflane-code/alphabet.h"

void print_tree(const symbol_set *alphabet);
void print_dot(const symbol_set *alphabet);

#endif
