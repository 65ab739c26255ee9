/* The progress line on standard error. */
#ifndef CLI_HUFFLANE_PROGRESS_H
#define CLI_HUFFLANE_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *name;
    uint64_t total; /* 0 if unknown */
    double start, last_drawn;
    bool enabled, on_screen;
} cli_progress;

/* Even if `wanted`, there is a line only on a terminal, and only once the work has taken a moment. */
cli_progress progress_start(const char *name, uint64_t total, bool wanted);

void progress_update(cli_progress *progress, uint64_t done);

/* Call before printing anything else. A later update draws the line again. */
void progress_erase(cli_progress *progress);

#endif
