/* An open output, be it a stream or a file. */
#ifndef CLI_OUTPUT_TARGET_H
#define CLI_OUTPUT_TARGET_H

#include "hufflane/input.h"
#include "hufflane/output/sparse.h"
#include "hufflane/settings.h"

typedef struct {
    const cli_settings *settings;
    const cli_input *input;
    const char *name;
    int fd;
    sparse_writer writer;
    bool has_begun;
    bool has_name;           /* a file that is not, or no longer, the temporary one */
    bool overwrites;         /* an old file, which is emptied just before the first write */
    bool keeps_its_mode;     /* such a file, if we cannot or need not change its attributes */
    bool has_all_attributes; /* with --rm: the extended ones of the source */
} output_target;

/* These two set errno. Writing may run on any thread. */
bool target_write(output_target *target, const void *src, size_t size);
bool target_end(output_target *target);

/* Reports its failure: network file systems and quotas may keep a write error until now. */
bool target_close(output_target *target);

#endif
