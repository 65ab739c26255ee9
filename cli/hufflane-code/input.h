/* Files and standard input, which is named "-". Failures are reported here. */
#ifndef CLI_CODE_INPUT_H
#define CLI_CODE_INPUT_H

#include "hufflane-code/memory.h"

/* The name for messages. */
const char *input_name(const char *path);

/* Hands over the file piece by piece, until `take` returns false. */
bool read_pieces(const char *path, bool (*take)(void *context, span piece), void *context);

/* Appends the whole file to `contents`, unless it is larger than `mib_max` MiB. */
bool read_whole(byte_buffer *contents, const char *path, unsigned mib_max);

#endif
