/* What `check` says of a given code. */
#ifndef CLI_CODE_JUDGE_H
#define CLI_CODE_JUDGE_H

#include "hufflane-code/alphabet.h"

/* Gives the symbols of `code` their weights from another alphabet, and 0 to those that it lacks. Reports a
 * symbol with weight that the code lacks. `name` is that of the weights, for messages. */
bool adopt_weights(symbol_set *code, const symbol_set *weights, const char *name);

/* Prints whether the code is complete and, if there are weights, its cost beside that of the best code
 * within `max_length`. Reports a failure and then prints nothing. */
bool print_judgement(const symbol_set *code, unsigned max_length, const char *name);

#endif
