#include "hufflane-code/arguments.h"

#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/report.h"

void print_help(void) {
    fputs("Usage: hufflane-code build [OPTION]... TABLE\n"
          "       hufflane-code build --count=bytes|words [OPTION]... FILE\n"
          "       hufflane-code encode [OPTION]... TABLE [TEXT]\n"
          "       hufflane-code decode [OPTION]... TABLE [BITS]\n"
          "       hufflane-code check [OPTION]... [WEIGHTS] TABLE\n"
          "Design, inspect and use Huffman codes.\n"
          "\n"
          "  build    print the optimal code for the weights, and what it costs\n"
          "  encode   turn TEXT, or standard input, into 0 and 1\n"
          "  decode   turn BITS, or standard input, back into text\n"
          "  check    tell whether a written code is prefix-free and complete and, given\n"
          "           weights in the same table or in WEIGHTS, whether it is optimal\n"
          "\n"
          "A TABLE has a symbol and its weight on each line, such as \"a 120\", \"b,0.25\" or\n"
          "\"c: 5%\"; for encode, decode and check it may have codewords, such as \"a 010\".\n"
          "A short one may be a list: echo 'a 5, b 2, c 1' | hufflane-code build -\n"
          "It may have up to 64 MiB and 2,000,000 symbols. \"-\" is standard input.\n"
          "\n"
          "Choosing the code:\n"
          "      --count=bytes|words    take the weights from the contents of any file\n"
          "      --max-length=N         allow no codeword longer than N bits\n"
          "      --weights=TABLE        name the table and say that it holds weights\n"
          "      --code=TABLE           name the table and say that it holds codewords\n"
          "      --as-merged            take the codewords from the merges of --steps, in\n"
          "                             place of the canonical ones\n"
          "\n"
          "Reading a table:\n"
          "      --columns=SYMBOL,VALUE use these columns, by name or by number from 1;\n"
          "                             SYMBOL 0 numbers the symbols\n"
          "      --skip=N               leave out the first N lines\n"
          "      --decimal=point|comma  say which is the decimal mark, as in 1,234\n"
          "      --encoding=NAME        say which is the encoding, such as CP1251\n"
          "\n"
          "Output of build (check takes --tree and --dot):\n"
          "      --steps                also show each merge\n"
          "      --tree                 also draw the tree\n"
          "      --dot                  print only the tree, for Graphviz\n"
          "      --json                 print JSON\n"
          "\n"
          "  -h, --help                 print this help\n"
          "  -V, --version              print the version\n"
          "\n"
          "Exit status: 0 on success, 1 on failure, 2 on wrong usage.\n",
          stdout);
}

enum {
    OPTION_COUNT = UCHAR_MAX + 1,
    OPTION_MAX_LENGTH,
    OPTION_WEIGHTS,
    OPTION_CODE,
    OPTION_DECIMAL,
    OPTION_COLUMNS,
    OPTION_SKIP,
    OPTION_ENCODING,
    OPTION_AS_MERGED,
    OPTION_STEPS,
    OPTION_TREE,
    OPTION_DOT,
    OPTION_JSON
};

static const struct option OPTIONS[] = {
    {"count", required_argument, NULL, OPTION_COUNT},
    {"max-length", required_argument, NULL, OPTION_MAX_LENGTH},
    {"weights", required_argument, NULL, OPTION_WEIGHTS},
    {"code", required_argument, NULL, OPTION_CODE},
    {"decimal", required_argument, NULL, OPTION_DECIMAL},
    {"columns", required_argument, NULL, OPTION_COLUMNS},
    {"skip", required_argument, NULL, OPTION_SKIP},
    {"encoding", required_argument, NULL, OPTION_ENCODING},
    {"as-merged", no_argument, NULL, OPTION_AS_MERGED},
    {"steps", no_argument, NULL, OPTION_STEPS},
    {"tree", no_argument, NULL, OPTION_TREE},
    {"dot", no_argument, NULL, OPTION_DOT},
    {"json", no_argument, NULL, OPTION_JSON},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'V'},
    {NULL, 0, NULL, 0},
};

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
    case OPTION_COUNT:
        parsed->count = is(value, "bytes") ? COUNT_BYTES : COUNT_WORDS;
        return is(value, "bytes") || is(value, "words") ||
               report_usage(value, "--count takes bytes or words");
    case OPTION_DECIMAL:
        parsed->table.decimal_mark = is(value, "point") ? '.' : ',';
        return is(value, "point") || is(value, "comma") ||
               report_usage(value, "--decimal takes point or comma");
    case OPTION_MAX_LENGTH:
        return set_max_length(parsed, value);
    case OPTION_COLUMNS:
        return set_columns(parsed->table.columns, value);
    case OPTION_SKIP:
        parsed->table.skip = whole_number(span_of(value));
        return parsed->table.skip != SIZE_MAX || report_usage(value, "--skip takes a number of lines");
    case OPTION_ENCODING:
        parsed->table.encoding = value;
        return *value != '\0' || report_usage(NULL, "--encoding takes a name, such as CP1251");
    case OPTION_WEIGHTS:
        return set_path(&parsed->weights_path, value);
    case OPTION_CODE:
        parsed->table.kind = TABLE_OF_CODEWORDS;
        return set_path(&parsed->path, value);
    default:
        parsed->as_merged |= option == OPTION_AS_MERGED;
        parsed->steps |= option == OPTION_STEPS;
        parsed->tree |= option == OPTION_TREE;
        parsed->dot |= option == OPTION_DOT;
        parsed->json |= option == OPTION_JSON;
        return true;
    }
}

static bool set_command(arguments *parsed, const char *name) {
    static const char *const NAMES[] = {[COMMAND_BUILD] = "build",
                                        [COMMAND_ENCODE] = "encode",
                                        [COMMAND_DECODE] = "decode",
                                        [COMMAND_CHECK] = "check",
                                        [COMMAND_HELP] = "help"};
    for (parsed->command = COMMAND_BUILD; parsed->command <= COMMAND_HELP; parsed->command++) {
        if (is(name, NAMES[parsed->command])) {
            return true;
        }
    }
    return report_usage(name, "unknown command; the commands are build, encode, decode and check");
}

static bool translates(const arguments *parsed) {
    return parsed->command == COMMAND_ENCODE || parsed->command == COMMAND_DECODE;
}

/* Only `check` takes two tables, the weights first. Otherwise --weights names the one table. */
static bool take_tables(arguments *parsed, char *const **operands) {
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
static bool apply_operands(arguments *parsed, char *const *operands) {
    if (*operands == NULL) {
        return report_usage(NULL, "a command is needed: build, encode, decode or check");
    }
    if (!set_command(parsed, *operands++)) {
        return false;
    }
    if (parsed->command == COMMAND_HELP) {
        return true;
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

bool parse_arguments(arguments *parsed, int argc, char **argv) {
    *parsed = (arguments){0};
    int option;
    /* The colon leaves the messages to us. */
    while ((option = getopt_long(argc, argv, ":hV", OPTIONS, NULL)) != -1) {
        if (option == 'h' || option == 'V') {
            parsed->command = option == 'h' ? COMMAND_HELP : COMMAND_VERSION;
            return true;
        }
        if (option == '?' || option == ':') {
            const char letter[] = {'-', (char)optopt, '\0'};
            return report_usage(optopt != 0 && optopt <= UCHAR_MAX ? letter : argv[optind - 1],
                                option == ':' ? "needs a value" : "unknown option");
        }
        if (!apply_option(parsed, option, optarg)) {
            return false;
        }
    }
    return apply_operands(parsed, argv + optind) &&
           (parsed->command == COMMAND_HELP || check_combination(parsed));
}
