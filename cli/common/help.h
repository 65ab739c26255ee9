/* --help. */
#ifndef CLI_COMMON_HELP_H
#define CLI_COMMON_HELP_H

#include "common/flags.h"

void print_help(const cli_program *program);

#endif
