/* The tables of hufflane-code's commands and flags. */
#ifndef CLI_CODE_FLAGS_H
#define CLI_CODE_FLAGS_H

#include "common/flags.h"

typedef enum {
    COMMAND_BUILD,
    COMMAND_ENCODE,
    COMMAND_DECODE,
    COMMAND_CHECK
} command_kind;

enum {
    FLAG_AS_MERGED = FLAG_FIRST_OF_PROGRAM,
    FLAG_CODE,
    FLAG_COLUMNS,
    FLAG_COUNT,
    FLAG_DECIMAL,
    FLAG_DOT,
    FLAG_ENCODING,
    FLAG_JSON,
    FLAG_MAX_LENGTH,
    FLAG_SKIP,
    FLAG_STEPS,
    FLAG_TREE,
    FLAG_WEIGHTS
};

extern const cli_program code_program;

#endif
