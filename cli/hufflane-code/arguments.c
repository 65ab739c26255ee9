#include "hufflane-code/arguments.h"

#include <limits.h>
#include <stdlib.h>

#include "common/help.h"
#include "common/report.h"

/* A command, two more, and one to call too many. */
#define OPERANDS_MAX 4

static bool is(const char *text, const char *word) {
    return strcmp(text, word) == 0;
}

static bool set_max_length(arguments *parsed, const char *value) {
    const unsigned long length = value[strspn(value, "0123456789")] == '\0' ? strtoul(value, NULL, 10) : 0;
    parsed->max_length = length < UINT_MAX ? (unsigned)length : UINT_MAX;
    return length > 0 || report_usage(value, "--max-length takes a number of bits, at least 1");
}

static bool set_columns(span columns[2], const char *value) {
    const char *comma = strchr(value, ',');
    if (comma != NULL) {
        columns[0] = trim((span){value, (size_t)(comma - value)});
        columns[1] = trim(span_of(comma + 1));
    }
    return (comma != NULL && columns[0].size > 0 && columns[1].size > 0 && whole_number(columns[1]) != 0 &&
            !span_equal(columns[0], columns[1])) ||
           report_usage(value, "--columns takes two columns, by name or number, as in letter,count or 2,3");
}

static bool set_path(const char **path, const char *value) {
    const bool is_first = *path == NULL;
    *path = value;
    return is_first || report_usage(value, "only one table of a kind can be named");
}

static bool apply_option(arguments *parsed, int option, const char *value) {
    switch (option) {
    case FLAG_COUNT:
        parsed->count = is(value, "bytes") ? COUNT_BYTES : COUNT_WORDS;
        return is(value, "bytes") || is(value, "words") ||
               report_usage(value, "--count takes bytes or words");
    case FLAG_DECIMAL:
        parsed->table.decimal_mark = is(value, "point") ? '.' : ',';
        return is(value, "point") || is(value, "comma") ||
               report_usage(value, "--decimal takes point or comma");
    case FLAG_MAX_LENGTH:
        return set_max_length(parsed, value);
    case FLAG_COLUMNS:
        return set_columns(parsed->table.columns, value);
    case FLAG_SKIP:
        parsed->table.skip = whole_number(span_of(value));
        return parsed->table.skip != SIZE_MAX || report_usage(value, "--skip takes a number of lines");
    case FLAG_ENCODING:
        parsed->table.encoding = value;
        return *value != '\0' || report_usage(NULL, "--encoding takes a name, such as CP1251");
    case FLAG_WEIGHTS:
        return set_path(&parsed->weights_path, value);
    case FLAG_CODE:
        parsed->table.kind = TABLE_OF_CODEWORDS;
        return set_path(&parsed->path, value);
    default:
        parsed->as_merged |= option == FLAG_AS_MERGED;
        parsed->steps |= option == FLAG_STEPS;
        parsed->tree |= option == FLAG_TREE;
        parsed->dot |= option == FLAG_DOT;
        parsed->json |= option == FLAG_JSON;
        return true;
    }
}

static bool set_command(arguments *parsed, const char *name) {
    for (parsed->command = COMMAND_BUILD; parsed->command <= COMMAND_CHECK; parsed->command++) {
        if (is(name, code_program.commands[parsed->command].name)) {
            return true;
        }
    }
    return report_usage(name, "unknown command; the commands are build, encode, decode and check");
}

static bool translates(const arguments *parsed) {
    return parsed->command == COMMAND_ENCODE || parsed->command == COMMAND_DECODE;
}

/* Only `check` takes two tables, the weights first. Otherwise --weights names the one table. */
static bool take_tables(arguments *parsed, const char *const **operands) {
    const bool checks = parsed->command == COMMAND_CHECK;
    if (checks && parsed->weights_path == NULL && **operands != NULL &&
        (parsed->path != NULL || (*operands)[1] != NULL)) {
        parsed->weights_path = *(*operands)++;
    }
    if (parsed->weights_path != NULL && (!checks || (parsed->path == NULL && **operands == NULL))) {
        if (parsed->path != NULL) {
            return report_usage(NULL, "only check takes both --weights and --code");
        }
        parsed->path = parsed->weights_path;
        parsed->weights_path = NULL;
        parsed->table.kind = TABLE_OF_WEIGHTS;
    }
    if (parsed->path == NULL && **operands != NULL) {
        parsed->path = *(*operands)++;
    }
    return parsed->path != NULL || report_usage(NULL, "a %s is needed; \"-\" is standard input",
                                                parsed->count != COUNT_NOTHING ? "file" : "table");
}

/* `operands` ends with NULL. */
static bool apply_operands(arguments *parsed, const char *const *operands) {
    if (*operands == NULL) {
        return report_usage(NULL, "a command is needed: build, encode, decode or check");
    }
    if (!set_command(parsed, *operands++)) {
        return false;
    }
    if (!take_tables(parsed, &operands)) {
        return false;
    }
    if (translates(parsed) && *operands != NULL) {
        parsed->input = is(*operands, "-") ? NULL : *operands;
        operands++;
    }
    return *operands == NULL || report_usage(*operands, "one argument too many");
}

static bool check_combination(const arguments *parsed) {
    const bool checks = parsed->command == COMMAND_CHECK;
    if (parsed->command != COMMAND_BUILD &&
        (parsed->steps || parsed->json || (!checks && (parsed->tree || parsed->dot)))) {
        return report_usage(NULL,
                            "--steps and --json go with build, and --tree and --dot with build or check");
    }
    if ((parsed->dot && (parsed->steps || parsed->tree || parsed->json)) || (parsed->json && parsed->tree)) {
        return report_usage(NULL, "--dot goes with no other output, and --json only with --steps");
    }
    if (!checks && parsed->table.kind == TABLE_OF_CODEWORDS &&
        (needs_weights(parsed) || parsed->count != COUNT_NOTHING)) {
        return report_usage(NULL, "--count, --max-length, --steps and --as-merged need weights, not --code");
    }
    if (checks && (parsed->as_merged || (parsed->count != COUNT_NOTHING && parsed->weights_path == NULL))) {
        return report_usage(NULL, "check takes a table of codewords");
    }
    const char *other = translates(parsed) && parsed->input == NULL ? "-" : parsed->weights_path;
    if (other != NULL && is(other, "-") && is(parsed->path, "-")) {
        return report_usage(NULL, "only one input can be standard input");
    }
    return true;
}

parse_result parse_arguments(arguments *parsed, int argc, char **argv) {
    *parsed = (arguments){0};
    cli_parser parser = {.program = &code_program, .argc = argc, .argv = argv};
    const char *operands[OPERANDS_MAX + 1] = {NULL};
    size_t count = 0;
    for (int flag; (flag = parser_next(&parser)) != FLAG_END;) {
        if (flag == FLAG_OPERAND) {
            operands[count] = count < OPERANDS_MAX ? parser.value : NULL;
            count += count < OPERANDS_MAX;
        } else if (flag == FLAG_ANSWERED) {
            return PARSED_ANSWERED;
        } else if (flag == FLAG_WRONG || !apply_option(parsed, flag, parser.value)) {
            return PARSED_WRONG;
        }
    }
    if (count > 0 && is(operands[0], "help")) {
        print_help(&code_program);
        return PARSED_ANSWERED;
    }
    return apply_operands(parsed, operands) && check_combination(parsed) ? PARSED_WORK : PARSED_WRONG;
}
