/* -l: one table, or one JSON array, for all archives. */
#ifndef CLI_HUFFLANE_LIST_H
#define CLI_HUFFLANE_LIST_H

#include "common/json.h"
#include "hufflane/input.h"
#include "hufflane/settings.h"

typedef struct {
    uint64_t archive_size, content_size, chunks;
    uint64_t frames; /* 0 if unknown, as it is for a pipe */
} archive_figures;

typedef struct {
    uint64_t archives;
    archive_figures total;
    json_writer json;
} cli_listing;

void list_start(cli_listing *listing, const cli_settings *settings);

/* Reports its failures. */
bool list_archive(cli_listing *listing, cli_input *input, hfl_decoder *decoder, const cli_settings *settings);

void list_finish(cli_listing *listing, const cli_settings *settings);

#endif
