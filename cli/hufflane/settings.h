/* What the command line asks for. */
#ifndef CLI_HUFFLANE_SETTINGS_H
#define CLI_HUFFLANE_SETTINGS_H

#include <hufflane.h>

#include "common/parser.h"

#define DEFAULT_SUFFIX ".hfl"

#define DEFAULT_LEVEL 3

/* --best: the highest level that decodes as fast as the lower ones. */
#define BEST_LEVEL 9

typedef enum {
    ACTION_COMPRESS,
    ACTION_DECOMPRESS,
    ACTION_TEST,
    ACTION_LIST,
    ACTION_ANALYZE,
    ACTION_BENCHMARK,
    ACTION_KERNELS
} cli_action;

typedef struct {
    bool given;
    bool to_end; /* no length was given */
    uint64_t offset, length;
} cli_range;

typedef struct {
    const char *name; /* "-" is standard input */
    bool is_list;     /* of --filelist */
} cli_operand;

typedef struct {
    cli_action action;
    hfl_options options; /* `threads` is 0 unless a number was asked for */
    int end_level;       /* the last that -b measures */
    const char *output;
    const char *output_folder; /* of --output-dir-flat or, if `mirrors`, --output-dir-mirror */
    const char *suffix;
    const char *patch_from;
    uint64_t max_output;
    uint64_t flush_milliseconds; /* 0 for never */
    cli_range range;
    int verbosity; /* below 0 with -q, 1 with -v, 2 with -vv */
    bool to_stdout, force, remove_source, recursive, salvage, verify, json, mirrors, no_progress, no_sparse;
    bool excludes_compressed;
    cli_operand *operands; /* at least one */
    size_t operand_count;
} cli_settings;

static inline bool may_be_partial(const cli_settings *settings) {
    return settings->range.given || settings->salvage;
}

static inline bool uses_encoder(const cli_settings *settings) {
    cli_action action = settings->action;
    return action == ACTION_COMPRESS || action == ACTION_ANALYZE || action == ACTION_BENCHMARK;
}

/* Reports wrong usage. `operands` needs room for argc + 1 of them. */
parse_result settings_parse(cli_settings *settings, cli_operand *operands, int argc, char **argv);

#endif
