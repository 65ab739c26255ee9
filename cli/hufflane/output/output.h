/* Where the result of one input goes. */
#ifndef CLI_OUTPUT_OUTPUT_H
#define CLI_OUTPUT_OUTPUT_H

#include "hufflane/input.h"
#include "hufflane/output/claims.h"
#include "hufflane/output/file.h"
#include "hufflane/reference.h"
#include "hufflane/settings.h"

typedef enum {
    OUTPUT_NOWHERE,
    OUTPUT_STREAM, /* standard output, a FIFO or a device: written to, and otherwise left alone */
    OUTPUT_FILE
} output_kind;

typedef struct {
    output_kind kind;
    output_target target;
    const cli_reference *reference;
    output_claims *claims;
    char *derived_name; /* owned; the name if it was made from the input's */
    uint64_t size;
    int reader;        /* of output_as_source; -1 if there is none */
    uint64_t start;    /* the offset in its file of our first byte */
    _Atomic int error; /* errno of a failed write, or of a failure to read back */
} cli_output;

bool output_goes_to_stdout(const cli_input *input, const cli_settings *settings);

/* Reports its failures. Call output_close in either case. */
bool output_open(cli_output *output, const cli_input *input, const cli_reference *reference,
                 const cli_settings *settings, output_claims *claims);

/* May run on any thread, so a failure is only noted, for output_report_error. */
bool output_write(cli_output *output, const void *src, size_t size);
bool output_report_error(const cli_output *output);

/* Call before the first write. The source gives back what has been written so far, if that is in a file that
 * we can read; otherwise its `read` is NULL. */
hfl_source output_as_source(cli_output *output);

/* Call after the last write and before reading a file back. Reports its failure. */
bool output_end(cli_output *output);

/* Closes the output, and commits a file as file_commit does. Reports its failures. */
bool output_commit(cli_output *output, bool is_whole);

void output_close(cli_output *output);

#endif
