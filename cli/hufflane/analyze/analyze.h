/* hufflane --analyze: how far a file is from its limit. */
#ifndef CLI_ANALYZE_ANALYZE_H
#define CLI_ANALYZE_ANALYZE_H

#include "hufflane.h"

/* Reads `fd` once, to its end, and prints on standard output: with `json`, one object on one line.
 * Reports failures. */
bool analyze_file(int fd, const char *name, const hfl_options *options, bool json);

#endif
