/* The merges that lead to a built code, on standard output. */
#ifndef CLI_CODE_STEPS_H
#define CLI_CODE_STEPS_H

#include "hufflane-code/alphabet.h"

void print_steps(const symbol_set *alphabet);
void print_steps_json(const symbol_set *alphabet);

#endif
