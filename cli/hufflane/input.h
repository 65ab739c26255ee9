/* A file, device or pipe that is being read. */
#ifndef CLI_HUFFLANE_INPUT_H
#define CLI_HUFFLANE_INPUT_H

#include <hufflane.h>
#include <stdatomic.h>
#include <sys/stat.h>

typedef struct {
    const char *path; /* NULL for standard input */
    const char *name; /* for messages */
    int fd;
    struct stat status; /* when it was opened */
    bool seekable;
    uint64_t start, size; /* if seekable; standard input may start partway through a file */
    uint8_t head[48];     /* after input_peek, as much as a record's header; reads deliver it all the same */
    size_t head_size;
    _Alignas(8) _Atomic uint64_t bytes_read;
    _Atomic int error; /* errno of a failed read */
} cli_input;

/* "-" is standard input. These two report their failures. */
bool input_open(cli_input *input, const char *operand);
bool input_peek(cli_input *input);

void input_close(cli_input *input);

hfl_source input_source(cli_input *input);

/* Reports the failure of the source. */
bool input_report_error(const cli_input *input);

/* The size of the input; for a pipe, as far as it has been read. */
uint64_t input_size(const cli_input *input);

/* A regular file that was given by name: the only kind with a mode and times to carry over, or to remove. */
bool input_is_named_file(const cli_input *input);

/* Tells whether the name of such a file still leads to what was opened, and all of that has been read. */
bool input_is_unchanged(const cli_input *input);

#endif
