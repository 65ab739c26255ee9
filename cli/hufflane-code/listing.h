/* A code on standard output, with its cost if it was built from weights. */
#ifndef CLI_CODE_LISTING_H
#define CLI_CODE_LISTING_H

#include "hufflane-code/codebook.h"

void print_listing(const symbol_set *alphabet, const code_summary *summary);
void print_json(const symbol_set *alphabet, const code_summary *summary, bool with_steps);

#endif
