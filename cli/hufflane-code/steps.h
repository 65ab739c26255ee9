/* The merges that lead to a built code, and the codewords that they give. */
#ifndef CLI_CODE_STEPS_H
#define CLI_CODE_STEPS_H

#include "common/json.h"
#include "hufflane-code/alphabet.h"

/* Replaces the canonical codewords. Of the two parts of each merge, the first gets 0 and the second 1. */
void label_as_merged(symbol_set *alphabet);

void print_steps(const symbol_set *alphabet);
void print_steps_json(json_writer *json, const symbol_set *alphabet);

#endif
