#include "common/parser.h"

#include <getopt.h>
#include <hufflane.h>
#include <stdio.h>
#include <string.h>

#include "common/completion.h"
#include "common/help.h"
#include "common/report.h"

/* "-" keeps operands in their place, and ":" tells a missing argument from an unknown flag. */
#define LETTERS_START "-:"
#define DIGITS "0123456789"

typedef struct {
    char letters[sizeof LETTERS_START DIGITS + 2 * FLAGS_MAX];
    struct option words[FLAGS_MAX + 1];
} getopt_tables;

static getopt_tables make_getopt_tables(const cli_program *program) {
    getopt_tables tables = {0};
    char *letter = tables.letters +
                   sprintf(tables.letters, program->highest_level ? LETTERS_START DIGITS : LETTERS_START);
    struct option *word = tables.words;
    for (const cli_flag *flag = program->flags; flag < program->flags + program->flag_count; flag++) {
        if (!flag->name) {
            continue;
        }
        int argument = flag_needs_value(flag) ? required_argument
                       : flag->value          ? optional_argument
                                              : no_argument;
        *word++ = (struct option){flag->name, argument, NULL, flag->id};
        if (flag_has_letter(flag)) {
            letter += sprintf(letter, flag_needs_value(flag) ? "%c:" : "%c", flag->id);
        }
    }
    return tables;
}

static int report_wrong_flag(const char *word, bool lacks_value) {
    if (lacks_value) {
        report_usage(word, "needs an argument");
    } else if (word[1] == '-') {
        report_usage(word, optopt ? "takes no argument" : "unknown or ambiguous option");
    } else {
        const char letter[] = {'-', (char)optopt, '\0'};
        report_usage(letter, "unknown option");
    }
    return FLAG_WRONG;
}

static int next_flag(cli_parser *parser) {
    const cli_program *program = parser->program;
    const getopt_tables tables = make_getopt_tables(program);
    const int word = optind;
    int id = getopt_long(parser->argc, parser->argv, tables.letters, tables.words, NULL);
    parser->value = optarg;
    parser->word_continues = optind == word;
    switch (id) {
    case ':':
    case '?':
        return report_wrong_flag(parser->argv[word], id == ':');
    case 'h':
        print_help(program);
        return FLAG_ANSWERED;
    case 'V':
        printf("%s %s\n", program->name, hfl_version());
        return FLAG_ANSWERED;
    case FLAG_COMPLETION:
        return print_completion(program, parser->value) ? FLAG_ANSWERED : FLAG_WRONG;
    default:
        return id;
    }
}

int parser_next(cli_parser *parser) {
    /* musl's getopt would take a lone "-" for the end of the flags. */
    const bool is_dash = optind < parser->argc && strcmp(parser->argv[optind], "-") == 0;
    int id = parser->flags_ended || is_dash ? FLAG_END : next_flag(parser);
    if (id != FLAG_END || optind >= parser->argc) {
        return id;
    }
    parser->flags_ended |= !is_dash;
    parser->value = parser->argv[optind++];
    return FLAG_OPERAND;
}
