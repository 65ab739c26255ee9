/* The command line of hufflane-code. */
#ifndef CLI_CODE_ARGUMENTS_H
#define CLI_CODE_ARGUMENTS_H

#include "common/parser.h"
#include "hufflane-code/count.h"
#include "hufflane-code/flags.h"
#include "hufflane-code/table/table.h"

typedef struct {
    command_kind command;
    const char *path;         /* of the table, or of the file to count */
    const char *weights_path; /* for `check`, if the weights stand apart from the code */
    const char *input;        /* the text or the bits; NULL for standard input */
    table_options table;
    count_unit count;
    unsigned max_length; /* 0 for no limit */
    bool as_merged;
    bool steps;
    bool tree;
    bool dot;
    bool json;
} arguments;

/* Whether an option asks for what only a code built here can give. */
static inline bool needs_weights(const arguments *given) {
    return given->max_length != 0 || given->steps || given->as_merged;
}

/* Reports wrong usage. */
parse_result parse_arguments(arguments *parsed, int argc, char **argv);

#endif
