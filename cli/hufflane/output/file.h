/* An output that is a regular file. It is written as a temporary file and renamed, or where that cannot be
 * done, in place. All of these report their failures. */
#ifndef CLI_OUTPUT_FILE_H
#define CLI_OUTPUT_FILE_H

#include "hufflane/output/target.h"

/* Call temporary_finish in either case. */
bool file_open(output_target *file);

/* Closes the file, and gives it its attributes and name. With --rm, the file and its name are on the disk
 * when this returns true. Only a whole result gets the times of its source: with the same size and time,
 * rsync would take a salvaged file for the original. */
bool file_commit(output_target *file, bool is_whole);

bool file_report_exists(const output_target *file);

#endif
