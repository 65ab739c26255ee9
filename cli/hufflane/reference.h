/* The file of --patch-from, in memory. */
#ifndef CLI_HUFFLANE_REFERENCE_H
#define CLI_HUFFLANE_REFERENCE_H

#include "hufflane/input.h"

/* Without --patch-from it is all zeros. */
typedef struct {
    bool is_open, is_mapped;
    cli_input file;
    char *bytes;
    size_t size;
} cli_reference;

/* Reports its failures. Call reference_close in either case. */
bool reference_open(cli_reference *reference, const cli_settings *settings);
void reference_close(cli_reference *reference);

bool reference_is(const cli_reference *reference, const struct stat *file);

/* Reports a reference that has changed since it was opened: no file would restore a patch made meanwhile. */
bool reference_check_unchanged(const cli_reference *reference);

#endif
