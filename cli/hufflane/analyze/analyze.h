/* hufflane --analyze: how far a file is from its limit. */
#ifndef CLI_ANALYZE_ANALYZE_H
#define CLI_ANALYZE_ANALYZE_H

#include "hufflane/input.h"

/* Reads the input once, to its end, and prints on standard output: with `json`, one object on one line.
 * Reports failures. */
bool analyze_file(cli_input *input, const hfl_options *options, bool json);

#endif
