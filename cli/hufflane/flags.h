/* The table of hufflane's flags. */
#ifndef CLI_HUFFLANE_FLAGS_H
#define CLI_HUFFLANE_FLAGS_H

#include "common/flags.h"

enum {
    FLAG_ANALYZE = FLAG_FIRST_OF_PROGRAM,
    FLAG_BEST,
    FLAG_CHUNK_SIZE,
    FLAG_EXCLUDE_COMPRESSED,
    FLAG_FAST,
    FLAG_FILE_LIST,
    FLAG_FILTER,
    FLAG_FLUSH_TIMEOUT,
    FLAG_JSON,
    FLAG_KERNEL,
    FLAG_KERNELS,
    FLAG_LAYOUT,
    FLAG_MAX_OUTPUT,
    FLAG_NO_PROGRESS,
    FLAG_NO_SPARSE,
    FLAG_OUTPUT_FLAT,
    FLAG_OUTPUT_MIRROR,
    FLAG_RANGE,
    FLAG_REMOVE,
    FLAG_RSYNCABLE,
    FLAG_SALVAGE,
    FLAG_VERIFY
};

extern const cli_program hufflane_program;

#endif
