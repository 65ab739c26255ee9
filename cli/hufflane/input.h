/* A file, device or pipe that is being read. */
#ifndef CLI_HUFFLANE_INPUT_H
#define CLI_HUFFLANE_INPUT_H

#include <hufflane.h>
#include <stdatomic.h>
#include <sys/stat.h>

#include "hufflane/settings.h"

typedef struct {
    const char *path; /* NULL for standard input */
    const char *name; /* for messages */
    int fd;
    struct stat status; /* when it was opened */
    bool seekable;
    uint64_t start, size; /* if seekable; standard input may start partway through a file */
    uint8_t head[48];     /* peeked at: up to a record's header; reads deliver it all the same */
    size_t head_size;
    bool head_is_complete;
    bool may_idle;        /* a pipe or its like, on which a read can wait for ever */
    double flush_seconds; /* --flush-timeout, if it applies; else 0 */
    double flush_time;    /* when what has been read is due to be flushed; 0 if nothing is */
    _Alignas(8) _Atomic uint64_t bytes_read;
    _Atomic int error; /* why a read failed: an errno, or a negative value of our own */
} cli_input;

/* "-" is standard input. These two report their failures. */
bool input_open(cli_input *input, const char *operand, const cli_settings *settings);
bool input_peek_more(cli_input *input);

void input_close(cli_input *input);

/* Waits a moment, and tells whether there is still nothing to read. */
bool input_is_idle(const cli_input *input);

/* Reads as an hfl_source does, and waits as long as it takes. A file that has shrunk is a failure. */
bool input_read(cli_input *input, void *dst, size_t capacity, uint64_t offset, size_t *size);

/* Reads up to `limit` bytes, and puts a NUL after them. Reports its failures. Free `*bytes` in either case.
 */
bool input_load(cli_input *input, size_t limit, char **bytes, size_t *size);

/* Its reads may also give HFL_READ_AGAIN and HFL_READ_FLUSH. */
hfl_source input_source(cli_input *input);

/* Reports the failure of the source. */
bool input_report_error(const cli_input *input);

/* The size of the input; for a pipe, as far as it has been read. */
uint64_t input_size(const cli_input *input);

/* A regular file that was given by name: the only kind with a mode and times to carry over, or to remove. */
bool input_is_named_file(const cli_input *input);

/* Tells whether its mode says who may see the content, as that of a file, a disk or a named FIFO does. */
bool input_has_rights(const cli_input *input);

/* Tells whether a regular file is still what was opened, under its name if it has one. */
bool input_is_unchanged(const cli_input *input);

/* Tells whether a regular file has given as many bytes as it claimed to have. */
bool input_is_all_read(const cli_input *input);

#endif
