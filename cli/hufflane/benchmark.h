/* -b: size and speed in memory for every kernel set, on the user's own data. */
#ifndef CLI_HUFFLANE_BENCHMARK_H
#define CLI_HUFFLANE_BENCHMARK_H

#include "hufflane/input.h"

/* Measures only the set that `options` names, if it names one. Reports its failures. */
bool benchmark_file(cli_input *input, const hfl_options *options);

#endif
