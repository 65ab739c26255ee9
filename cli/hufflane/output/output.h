/* Where the result of one input goes. */
#ifndef CLI_OUTPUT_OUTPUT_H
#define CLI_OUTPUT_OUTPUT_H

#include "hufflane/input.h"
#include "hufflane/settings.h"

typedef enum {
    OUTPUT_NOWHERE,
    OUTPUT_STREAM, /* standard output, a FIFO or a device: written in place, and otherwise left alone */
    OUTPUT_FILE    /* written as a temporary file */
} output_kind;

typedef struct {
    output_kind kind;
    const char *name;
    char *derived_name; /* owned; the name if it was made from the input's */
    int fd;
    bool ends_in_hole;
    uint64_t size;
    int error; /* errno of a failed write */
} cli_output;

/* Tells whether a path names a file, after its last slash, that ends in .hfl. */
bool has_archive_suffix(const char *path);

bool output_goes_to_stdout(const cli_input *input, const cli_settings *settings);

/* Reports its failures. Call output_close in either case. */
bool output_open(cli_output *output, const cli_input *input, const cli_settings *settings);

/* May run on any thread, so a failure is only noted, for output_report_error. */
bool output_write(cli_output *output, const void *src, size_t size);
bool output_report_error(const cli_output *output);

/* Call after the last write and before reading a file back. Reports its failure. */
bool output_end(cli_output *output);

/* Closes the output, and gives a file its attributes and name. Reports its failures.
 * With --rm, a file and its name are on the disk when this returns true. Only a whole result gets the times
 * of its source: with the same size and time, rsync would take a salvaged file for the original. */
bool output_commit(cli_output *output, const cli_input *input, const cli_settings *settings, bool is_whole);

/* Leaves nothing of a file that was not committed. */
void output_close(cli_output *output);

#endif
