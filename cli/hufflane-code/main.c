/* hufflane-code: design, inspect and use Huffman codes. */
#include <stdio.h>
#include <stdlib.h>

#include "common/report.h"
#include "hufflane-code/arguments.h"
#include "hufflane-code/drawing.h"
#include "hufflane-code/input.h"
#include "hufflane-code/judge.h"
#include "hufflane-code/listing.h"
#include "hufflane-code/steps.h"
#include "hufflane-code/translate.h"

enum {
    TEXT_MIB_MAX = 64,
    /* Room for what the longest text gives at 16 bits a byte. */
    BITS_MIB_MAX = 1024
};

static void report_message(const char *path, const table_message *message) {
    if (message->line != 0) {
        report(input_name(path), "line %zu: %s", message->line, message->text);
    } else if (message->text[0] != '\0') {
        report(input_name(path), "%s", message->text);
    }
}

static bool load_table(symbol_set *alphabet, const char *path, table_kind kind, const arguments *given) {
    byte_buffer bytes = {0};
    table_messages messages = {0};
    table_options options = given->table;
    options.kind = kind;
    /* Of two tables, --columns and --skip describe the weights. */
    if (given->weights_path != NULL && kind != TABLE_OF_WEIGHTS) {
        options = (table_options){.kind = kind, .encoding = options.encoding};
    }
    const bool ok = read_whole(&bytes, path, TABLE_MIB_MAX) &&
                    table_parse(alphabet, buffer_span(&bytes), options, &messages);
    free(bytes.bytes);
    if (ok) {
        report_message(path, &messages.encoding);
        report_message(path, &messages.title);
        report_message(path, &messages.total);
        report_message(path, &messages.doubt);
        report_message(path, &messages.rounded);
    }
    report_message(path, &messages.error);
    return ok;
}

static bool load(symbol_set *alphabet, const char *path, table_kind kind, const arguments *given) {
    alphabet->has_weights = given->count != COUNT_NOTHING;
    return given->count != COUNT_NOTHING ? count_file(alphabet, path, given->count)
                                         : load_table(alphabet, path, kind, given);
}

/* `build` shows a given code if it was asked to draw one, or if there is work in it: codewords from lengths.
 */
static bool accept_given_code(const symbol_set *alphabet, const arguments *given) {
    const bool is_wanted = given->command != COMMAND_BUILD || given->table.kind == TABLE_OF_CODEWORDS ||
                           given->tree || given->dot || alphabet->from_lengths;
    return (is_wanted && !needs_weights(given)) ||
           report(input_name(given->path),
                  "line %zu: the values look like %s and no weights are given; if they are weights, name the "
                  "table with --weights%s",
                  alphabet->symbols->line, alphabet->from_lengths ? "code lengths" : "codewords",
                  needs_weights(given) ? "" : ", and if they are a code, with --code");
}

static bool obtain_code(symbol_set *alphabet, code_summary *summary, const arguments *given) {
    const bool builds = given->command == COMMAND_BUILD || needs_weights(given);
    const table_kind kind =
        given->table.kind == TABLE_OF_EITHER && builds ? TABLE_TO_BUILD_FROM : given->table.kind;
    if (!load(alphabet, given->path, kind, given)) {
        return false;
    }
    if (alphabet->code_is_given) {
        return accept_given_code(alphabet, given);
    }
    const bool ok = build_code(alphabet, given->max_length, summary, input_name(given->path));
    if (ok && given->as_merged) {
        label_as_merged(alphabet);
    }
    return ok;
}

static bool obtain_code_to_check(symbol_set *code, const arguments *given) {
    if (given->weights_path == NULL) {
        return load_table(code, given->path, TABLE_TO_JUDGE, given);
    }
    symbol_set weights = {0};
    const bool ok = load(&weights, given->weights_path, TABLE_OF_WEIGHTS, given) &&
                    load_table(code, given->path, TABLE_OF_CODEWORDS, given) &&
                    adopt_weights(code, &weights, input_name(given->weights_path));
    alphabet_free(&weights);
    return ok;
}

static bool print_code(const symbol_set *alphabet, const code_summary *summary, const arguments *given) {
    const char *name = input_name(given->path);
    if ((given->tree || given->dot) && !can_draw(alphabet, name)) {
        return false;
    }
    if (given->dot) {
        print_dot(alphabet);
        return true;
    }
    if (given->json) {
        print_json(alphabet, summary, given->steps);
        return true;
    }
    if (given->command == COMMAND_BUILD) {
        print_listing(alphabet, summary);
    } else if (!print_judgement(alphabet, given->max_length, name)) {
        return false;
    }
    if (given->steps) {
        putchar('\n');
        print_steps(alphabet);
    }
    if (given->tree) {
        putchar('\n');
        print_tree(alphabet);
    }
    return true;
}

static bool translate_input(const symbol_set *alphabet, const arguments *given) {
    const bool encodes = given->command == COMMAND_ENCODE;
    bool (*const translate)(const symbol_set *, span, const char *) = encodes ? encode_text : decode_bits;
    if (given->input != NULL) {
        return translate(alphabet, span_of(given->input), NULL);
    }
    byte_buffer input = {0};
    const bool ok = read_whole(&input, "-", encodes ? TEXT_MIB_MAX : BITS_MIB_MAX) &&
                    translate(alphabet, buffer_span(&input), input_name("-"));
    free(input.bytes);
    return ok;
}

static bool run(const arguments *given) {
    symbol_set alphabet = {0};
    code_summary summary = {0};
    const bool checks = given->command == COMMAND_CHECK;
    const bool ok =
        (checks ? obtain_code_to_check(&alphabet, given) : obtain_code(&alphabet, &summary, given)) &&
        (checks || given->command == COMMAND_BUILD ? print_code(&alphabet, &summary, given)
                                                   : translate_input(&alphabet, given));
    alphabet_free(&alphabet);
    return ok;
}

int main(int argc, char **argv) {
    report_as("hufflane-code");
    arguments given;
    const parse_result parsed = parse_arguments(&given, argc, argv);
    if (parsed == PARSED_WRONG) {
        return EXIT_USAGE;
    }
    const bool ok = parsed == PARSED_ANSWERED || run(&given);
    return close_standard_output() && ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
