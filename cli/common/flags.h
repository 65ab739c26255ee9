/* A program's command line as a table, from which its parser, its help and its completions are all made. */
#ifndef CLI_COMMON_FLAGS_H
#define CLI_COMMON_FLAGS_H

#include <stdbool.h>
#include <stddef.h>

/* A flag with a short form is known by that character. */
enum {
    FLAG_END = -1,
    FLAG_ANSWERED = -2, /* the help, the version or a completion script has been printed */
    FLAG_WRONG = -3,    /* and reported */
    FLAG_OPERAND = 1,
    FLAG_COMPLETION = 256,
    FLAG_FIRST_OF_PROGRAM
};

/* Gives names by their index, and NULL past the last. */
typedef const char *name_source(size_t index);

/* A row without a name is a heading, and one without help another spelling that is not shown. The help goes
 * into shell scripts as it is, so it has no quotes or square brackets. */
typedef struct {
    int id;
    const char *name;
    /* What the help calls its argument; NULL if it takes none. FILE, TABLE and DIR complete as paths, "a|b"
     * as one of those words, and square brackets make it optional. */
    const char *value;
    const char *help;
    name_source *choices; /* for the argument, where they are too many for `value` */
    name_source *steps;   /* may follow a choice, each after a "+"; a final N stands for a number */
} cli_flag;

/* These end every table. */
/* clang-format off */
#define COMMON_FLAGS \
    {FLAG_COMPLETION, "completion", "bash|zsh|fish", .help = "print the completion script for a shell"}, \
    {'h', "help", .help = "show this help"}, \
    {'V', "version", .help = "show the version"}
/* clang-format on */

#define FLAGS_MAX 64

typedef struct {
    const char *name, *help;
} cli_command;

typedef struct {
    const char *name;
    const char *usage, *notes; /* the help before and after its tables */
    const cli_command *commands;
    size_t command_count;
    const cli_flag *flags;
    size_t flag_count;
    int highest_level; /* if not 0, the digits are flags too */
} cli_program;

static inline bool flag_has_letter(const cli_flag *flag) {
    return flag->id < FLAG_COMPLETION;
}

static inline bool flag_is_shown(const cli_flag *flag) {
    return flag->name && flag->help;
}

static inline bool flag_needs_value(const cli_flag *flag) {
    return flag->value && flag->value[0] != '[';
}

#endif
