/* An output file that is private while it is written, and appears under its name only when it is whole.
 * There is one at a time. */
#ifndef CLI_OUTPUT_TEMPORARY_H
#define CLI_OUTPUT_TEMPORARY_H

#include <stdbool.h>

/* Makes the signals that end the program remove the temporary file first. */
void temporary_guard_against_signals(void);

/* The functions that can fail set errno and report nothing. */

/* Creates the file in the folder of `target`, which must outlive it. Returns its descriptor, or -1. */
int temporary_create(const char *target);

/* Gives the file its name. Unless `replace` is set, fails with EEXIST if that name has been taken. */
bool temporary_commit(bool replace);

/* Makes the new name survive a power cut. */
bool temporary_sync_folder(void);

/* Removes the file unless it was committed. */
void temporary_finish(void);

#endif
