/* Steps through a command line in order, as its table of flags says. */
#ifndef CLI_COMMON_PARSER_H
#define CLI_COMMON_PARSER_H

#include "common/flags.h"

/* Start with the first three fields, and the others 0. */
typedef struct {
    const cli_program *program;
    int argc;
    char **argv;
    const char *value;   /* of the last flag, or the operand */
    bool word_continues; /* more short flags follow in the same word */
    bool flags_ended;
} cli_parser;

/* Returns the id of a flag of the program's own, or one of FLAG_END to FLAG_OPERAND. */
int parser_next(cli_parser *parser);

/* The outcome of a whole command line. */
typedef enum {
    PARSED_WORK,
    PARSED_ANSWERED,
    PARSED_WRONG
} parse_result;

#endif
