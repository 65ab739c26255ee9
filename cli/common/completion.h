/* --completion: a script for bash, zsh or fish. */
#ifndef CLI_COMMON_COMPLETION_H
#define CLI_COMMON_COMPLETION_H

#include "common/flags.h"

/* Reports an unknown shell as wrong usage. */
bool print_completion(const cli_program *program, const char *shell);

#endif
