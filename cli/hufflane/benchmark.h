/* -b: size and speed in memory for every kernel set, on the user's own data. */
#ifndef CLI_HUFFLANE_BENCHMARK_H
#define CLI_HUFFLANE_BENCHMARK_H

#include "hufflane/input.h"

/* Measures only the set that --kernel names, if it names one. Reports its failures. */
bool benchmark_file(cli_input *input, const cli_settings *settings);

#endif
