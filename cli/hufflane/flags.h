/* The one table of flags, from which both the parser and --help are made. */
#ifndef CLI_HUFFLANE_FLAGS_H
#define CLI_HUFFLANE_FLAGS_H

#include <getopt.h>

/* A flag with a short form is known by that character. */
enum {
    FLAG_ANALYZE = 256,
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

/* What flags_next returns for a word that is no flag, and for a flag that it has reported as wrong. */
enum {
    FLAG_OPERAND = 1,
    FLAG_WRONG = '?'
};

/* Steps through the command line in order, as getopt_long does; -1 at the end or after "--". */
int flags_next(int argc, char **argv);

void flags_print_help(void);

#endif
