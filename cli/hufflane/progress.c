#include "hufflane/extensions.h"

#include "hufflane/progress.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/escape.h"
#include "hufflane/system.h"
#include "hufflane/units.h"

#define SECONDS_BETWEEN_DRAWS 0.125
#define DEFAULT_COLUMNS 80
#define ERASE_REST_OF_LINE "\033[K"

cli_progress progress_start(const char *name, uint64_t total, bool wanted) {
    double now = monotonic_seconds();
    return (cli_progress){.name = name,
                          .total = total,
                          .start = now,
                          .last_drawn = now,
                          .enabled = wanted && isatty(STDERR_FILENO)};
}

static size_t terminal_columns(void) {
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : DEFAULT_COLUMNS;
}

static bool is_background_job(void) {
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

/* The end of a long name says more than its start. */
static void print_name_within(const char *name, size_t columns) {
    size_t size = strlen(name);
    for (size_t width = escaped_width(name, size); width > columns;) {
        escaped_character first = escape_character(name, size);
        name += first.consumed;
        size -= first.consumed;
        width -= first.columns;
    }
    print_escaped(stderr, name, size);
}

static void describe(char *text, size_t capacity, uint64_t done, uint64_t total, double seconds) {
    if (done == 0 || total == 0) {
        snprintf(text, capacity, "  %s  %s", format_size(done).text, format_speed(done, seconds).text);
        return;
    }
    done = done < total ? done : total;
    snprintf(text, capacity, "  %s of %s  %s  %s left", format_percent(done, total).text,
             format_size(total).text, format_speed(done, seconds).text,
             format_duration(seconds * (double)(total - done) / (double)done).text);
}

void progress_update(cli_progress *progress, uint64_t done) {
    double now = progress->enabled ? monotonic_seconds() : progress->last_drawn;
    if (now - progress->last_drawn < SECONDS_BETWEEN_DRAWS || is_background_job()) {
        return;
    }
    char figures[5 * sizeof(short_text)];
    describe(figures, sizeof figures, done, progress->total, now - progress->start);
    /* A line that wraps could not be redrawn. */
    size_t columns = terminal_columns() - 1;
    fputc('\r', stderr);
    print_name_within(progress->name, columns > strlen(figures) ? columns - strlen(figures) : 0);
    fprintf(stderr, "%.*s" ERASE_REST_OF_LINE, (int)columns, figures);
    fflush(stderr);
    progress->last_drawn = now;
    progress->on_screen = true;
}

void progress_erase(cli_progress *progress) {
    if (progress->on_screen) {
        fputs("\r" ERASE_REST_OF_LINE, stderr);
        fflush(stderr);
        progress->on_screen = false;
    }
}
