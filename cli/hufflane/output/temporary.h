/* An output file that is private while it is written, and appears under its name only when it is whole.
 * Where the system allows, it has no name at all until then, so that not even KILL leaves it behind.
 * There is one at a time. */
#ifndef CLI_OUTPUT_TEMPORARY_H
#define CLI_OUTPUT_TEMPORARY_H

#include <stdbool.h>

/* Makes the signals that end the program remove the temporary file first. */
void temporary_guard_against_signals(void);

/* The functions that can fail set errno and report nothing. */

/* Creates the file in the folder of `target`, which must outlive it. Returns its descriptor, or -1. */
int temporary_create(const char *target);

/* For a folder where the file cannot be made or renamed: creates the target itself, which is then removed
 * like the temporary file until temporary_keep_target. Fails with EEXIST if the name is taken. */
int temporary_create_in_place(void);

/* Opens the temporary file again, for reading. */
int temporary_reopen(void);

/* Gives the file its name. Unless `replace` is set, fails with EEXIST if that name has been taken. */
bool temporary_commit(bool replace);

/* Keeps a target that was created in place, and removes the temporary file if it is still there. */
void temporary_keep_target(void);

/* Makes the new name survive a power cut. */
bool temporary_sync_name(void);

/* Removes what was neither committed nor kept. */
void temporary_finish(void);

#endif
