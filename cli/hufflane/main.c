/* hufflane: compresses, restores, tests and lists files. The manual is docs/command-line.md. */
#include <stdlib.h>

#include "common/report.h"
#include "hufflane/analyze/analyze.h"
#include "hufflane/benchmark.h"
#include "hufflane/list.h"
#include "hufflane/output/temporary.h"
#include "hufflane/steps.h"
#include "hufflane/system.h"
#include "hufflane/walk.h"

typedef struct {
    const cli_settings *settings;
    cli_reference reference;
    cli_codec codec;
    cli_listing listing;
    job_history history;
} program;

static bool act_on_input(program *state, cli_input *input) {
    const cli_settings *settings = state->settings;
    switch (settings->action) {
    case ACTION_LIST:
        return list_archive(&state->listing, input, state->codec.decoder, settings);
    case ACTION_ANALYZE:
        return analyze_file(input, &settings->options, settings->json);
    case ACTION_BENCHMARK:
        return benchmark_file(input, settings);
    default:
        return steps_run(input, &state->reference, &state->codec, settings, &state->history);
    }
}

static bool act_on_file(void *opaque, const char *operand) {
    program *state = opaque;
    cli_input input;
    /* The other inputs could only fail in the same way, or follow a gap. */
    if (state->history.stdout_failed || !input_open(&input, operand, state->settings)) {
        return false;
    }
    bool succeeded = act_on_input(state, &input);
    input_close(&input);
    return succeeded;
}

static bool act_on_operands(program *state) {
    const cli_settings *settings = state->settings;
    const cli_walk walk = {settings, act_on_file, state};
    bool succeeded = true;
    temporary_guard_against_signals();
    if (settings->action == ACTION_LIST) {
        list_start(&state->listing, settings);
    }
    for (size_t i = 0; i < settings->operand_count; i++) {
        succeeded &= walk_operand(&walk, &settings->operands[i]);
    }
    if (settings->action == ACTION_LIST) {
        list_finish(&state->listing, settings);
    }
    return succeeded;
}

static int run_on_files(cli_settings *settings) {
    program state = {.settings = settings};
    bool has_reference = reference_open(&state.reference, settings);
    settings->options.reference = state.reference.bytes;
    settings->options.reference_size = state.reference.size;
    int exit_status = has_reference ? codec_create(&state.codec, settings) : EXIT_FAILURE;
    if (exit_status == EXIT_SUCCESS && !act_on_operands(&state)) {
        exit_status = EXIT_FAILURE;
    }
    claims_free(&state.history.claims);
    codec_free(&state.codec);
    reference_close(&state.reference);
    return exit_status;
}

int main(int argc, char **argv) {
    report_as("hufflane");
    cli_operand *operands = calloc((size_t)argc + 1, sizeof *operands);
    if (!operands || !reserve_standard_descriptors()) {
        report_errno(NULL, "cannot start");
        free(operands);
        return EXIT_FAILURE;
    }
    cli_settings settings;
    parse_result parsed = settings_parse(&settings, operands, argc, argv);
    int exit_status = parsed == PARSED_WRONG ? EXIT_USAGE : EXIT_SUCCESS;
    if (parsed == PARSED_WORK) {
        exit_status =
            settings.action == ACTION_KERNELS ? codec_print_kernels(&settings) : run_on_files(&settings);
    }
    free(operands);
    return close_standard_output() ? exit_status : EXIT_FAILURE;
}
