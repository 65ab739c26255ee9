/* hufflane-code: design, inspect and use Huffman codes. */
#include <stdio.h>
#include <stdlib.h>

#include "common/report.h"
#include "hufflane-code/arguments.h"
#include "hufflane-code/drawing.h"
#include "hufflane-code/input.h"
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

static table_options options_for(const arguments *given) {
    table_options options = given->table;
    if (given->command == COMMAND_CHECK) {
        options.kind = TABLE_OF_CODEWORDS;
    } else if (options.kind == TABLE_OF_EITHER &&
               (given->command == COMMAND_BUILD || given->max_length != 0)) {
        options.kind = TABLE_TO_BUILD_FROM;
    }
    return options;
}

static bool load_table(symbol_set *alphabet, const arguments *given) {
    byte_buffer bytes = {0};
    table_messages messages = {0};
    const bool ok = read_whole(&bytes, given->path, TABLE_MIB_MAX) &&
                    table_parse(alphabet, buffer_span(&bytes), options_for(given), &messages);
    free(bytes.bytes);
    if (ok) {
        report_message(given->path, &messages.skipped_title);
        report_message(given->path, &messages.skipped_total);
        report_message(given->path, &messages.taken_as_weights);
        report_message(given->path, &messages.rounded);
    }
    report_message(given->path, &messages.error);
    return ok;
}

static bool obtain_code(symbol_set *alphabet, code_summary *summary, const arguments *given) {
    const bool loaded = given->count != COUNT_NOTHING ? count_file(alphabet, given->path, given->count)
                                                      : load_table(alphabet, given);
    if (!loaded || alphabet->code_is_given) {
        return loaded;
    }
    const char *name = input_name(given->path);
    const hfl_status status = build_code(alphabet, given->max_length, summary);
    if (status == HFL_ERROR_LENGTH_LIMIT) {
        return report(name, "--max-length=%u is too short: %zu symbols need at least %u bits",
                      given->max_length, summary->codewords, summary->fixed_length);
    }
    if (status == HFL_ERROR_OVERFLOW) {
        return report(name, "the weights are too large: the total bits pass 2^64 - 1");
    }
    return status == HFL_OK || report(name, "%s", hfl_status_string(status));
}

static void print_code(const symbol_set *alphabet, const code_summary *summary, const arguments *given) {
    if (given->dot) {
        print_dot(alphabet);
        return;
    }
    if (given->json) {
        print_json(alphabet, summary, given->steps);
        return;
    }
    print_listing(alphabet, summary);
    if (given->steps) {
        putchar('\n');
        print_steps(alphabet);
    }
    if (given->tree) {
        putchar('\n');
        print_tree(alphabet);
    }
}

static bool print_verdict(const symbol_set *alphabet) {
    const code_verdict verdict = check_code(alphabet);
    if (verdict.status != HFL_OK) {
        return report(NULL, "%s", hfl_status_string(verdict.status));
    }
    puts(verdict.complete ? "prefix-free and complete"
                          : "prefix-free, but not complete: a codeword could be added");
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
    bool ok = obtain_code(&alphabet, &summary, given);
    if (ok && given->command == COMMAND_BUILD) {
        print_code(&alphabet, &summary, given);
    } else if (ok) {
        ok = given->command == COMMAND_CHECK ? print_verdict(&alphabet) : translate_input(&alphabet, given);
    }
    alphabet_free(&alphabet);
    return ok;
}

int main(int argc, char **argv) {
    report_as("hufflane-code");
    arguments given;
    if (!parse_arguments(&given, argc, argv)) {
        return EXIT_USAGE;
    }
    bool ok = true;
    if (given.command == COMMAND_HELP) {
        print_help();
    } else if (given.command == COMMAND_VERSION) {
        printf("hufflane-code %s\n", hfl_version());
    } else {
        ok = run(&given);
    }
    return close_standard_output() && ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
