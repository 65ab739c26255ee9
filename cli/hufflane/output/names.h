/* The name of an output, where it is made from that of its input. */
#ifndef CLI_OUTPUT_NAMES_H
#define CLI_OUTPUT_NAMES_H

#include "hufflane/settings.h"

/* Tells whether the name at the end of a path is something followed by .hfl, or by the suffix of -S. */
bool has_archive_suffix(const char *path, const cli_settings *settings);

/* The same, or by the suffix of another format that is compressed already, such as .gz or .JPG. */
bool has_compressed_suffix(const char *path, const cli_settings *settings);

/* Also makes the folders that an --output-dir option asks for. The result is the caller's to free.
 * Reports its failures, and then returns NULL. */
char *name_output(const char *input_path, const cli_settings *settings);

#endif
