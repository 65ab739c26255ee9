/* One line on a terminal, once in a run, when level 1 leaves several times what level 3 would. */
#ifndef CLI_HUFFLANE_HINT_H
#define CLI_HUFFLANE_HINT_H

#include "hufflane/input.h"
#include "hufflane/sample.h"

/* Starts as zeros. */
typedef struct {
    stream_sample sample;
    bool is_sampling, was_given;
    unsigned trials;
} cli_hint;

void hint_start(cli_hint *hint, const cli_input *input, const cli_settings *settings);

/* Takes what is read, in order. Only an input that cannot be read again needs this. */
void hint_observe(cli_hint *hint, const cli_input *input, uint64_t offset, const void *bytes, size_t size);

/* Call once the input is compressed. */
void hint_finish(cli_hint *hint, const cli_input *input, uint64_t archive_size, const cli_settings *settings);

void hint_free(cli_hint *hint);

#endif
