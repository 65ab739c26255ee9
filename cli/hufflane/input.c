#include "hufflane/extensions.h"

#include "hufflane/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/report.h"
#include "hufflane/system.h"

/* How long a read waits on an idle pipe before it lets the library look for a failure elsewhere. */
#define IDLE_SECONDS 0.1

#define LOAD_SIZE_MIN ((size_t)64 * 1024)

/* In place of an errno: the file ended short of the size that it had when it was opened. */
#define SHRANK (-1)

/* Files in /sys claim a size, usually that of a page, whatever they hold. */
static bool overstates_its_size(const cli_input *input) {
    const struct stat *file = &input->status;
    uint8_t last;
    return S_ISREG(file->st_mode) && file->st_blocks == 0 &&
           read_some_at(input->fd, &last, 1, (uint64_t)file->st_size - 1) == 0;
}

/* Such files, and those in /proc, which claim to be empty, are read like pipes. */
static void find_extent(cli_input *input) {
    bool is_disk = S_ISBLK(input->status.st_mode);
    if (!is_disk && !S_ISREG(input->status.st_mode)) {
        widen_pipe(input->fd);
        return;
    }
    off_t start = lseek(input->fd, 0, SEEK_CUR);
    off_t end = is_disk ? lseek(input->fd, 0, SEEK_END) : input->status.st_size;
    if (start >= 0 && end > start && !overstates_its_size(input)) {
        lseek(input->fd, start, SEEK_SET);
        input->seekable = true;
        input->start = (uint64_t)start;
        input->size = (uint64_t)(end - start);
    }
}

static void plan_waiting(cli_input *input, const cli_settings *settings) {
    mode_t mode = input->status.st_mode;
    if (settings->action == ACTION_COMPRESS && !S_ISREG(mode) && !S_ISBLK(mode)) {
        input->flush_seconds = (double)settings->flush_milliseconds / 1000;
    }
    input->may_idle =
        S_ISFIFO(mode) || S_ISSOCK(mode) || input->flush_seconds > 0 || (S_ISCHR(mode) && isatty(input->fd));
}

bool input_open(cli_input *input, const char *operand, const cli_settings *settings) {
    bool is_standard = strcmp(operand, "-") == 0;
    *input =
        (cli_input){.path = is_standard ? NULL : operand, .name = is_standard ? "standard input" : operand};
    input->fd = is_standard ? STDIN_FILENO : open(operand, O_RDONLY | O_NOCTTY);
    if (input->fd < 0) {
        const char *space = strrchr(operand, ' ');
        return report_errno(input->name, space && !space[1] ? "cannot open this name, which ends in a space"
                                                            : "cannot open");
    }
    if (fstat(input->fd, &input->status) != 0) {
        report_errno(input->name, "cannot examine");
    } else if (stands_for_closed_descriptor(&input->status)) {
        report(input->name, "cannot read: it is closed");
    } else if (S_ISDIR(input->status.st_mode)) {
        report(input->name, "is a directory; -r takes the files in it");
    } else {
        find_extent(input);
        plan_waiting(input, settings);
        return true;
    }
    input_close(input);
    return false;
}

void input_close(cli_input *input) {
    if (input->path) {
        close(input->fd);
    } else if (input->seekable && input->bytes_read > 0) {
        /* Reading by position has not moved the offset that the next reader shares. */
        lseek(input->fd, 0, SEEK_END);
    }
}

static bool read_descriptor(cli_input *input, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    ssize_t result = input->seekable ? read_some_at(input->fd, dst, capacity, input->start + offset)
                                     : read_some(input->fd, dst, capacity);
    if (result < 0 || (result == 0 && capacity > 0 && offset < input->size)) {
        input->error = result < 0 ? errno : SHRANK;
        return false;
    }
    *size = (size_t)result;
    return true;
}

bool input_is_idle(const cli_input *input) {
    return input->may_idle && !wait_for_input(input->fd, IDLE_SECONDS);
}

bool input_peek_more(cli_input *input) {
    size_t have = input->head_size, size = 0;
    if (!read_descriptor(input, input->head + have, sizeof input->head - have, have, &size)) {
        return input_report_error(input);
    }
    input->head_size += size;
    input->head_is_complete = size == 0 || input->head_size == sizeof input->head;
    return true;
}

bool input_read(cli_input *input, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    if (!input->seekable && offset < input->head_size) {
        size_t left = input->head_size - (size_t)offset;
        *size = left < capacity ? left : capacity;
        memcpy(dst, input->head + offset, *size);
    } else if (!read_descriptor(input, dst, capacity, offset, size)) {
        return false;
    }
    input->bytes_read += *size;
    return true;
}

bool input_load(cli_input *input, size_t limit, char **bytes, size_t *size) {
    *bytes = NULL;
    *size = 0;
    for (size_t capacity = 0, got = 1; got > 0 && *size < limit; *size += got) {
        if (*size == capacity) {
            capacity = 2 * capacity + LOAD_SIZE_MIN < limit ? 2 * capacity + LOAD_SIZE_MIN : limit;
            char *larger = realloc(*bytes, capacity + 1);
            if (!larger) {
                return report_errno(input->name, "cannot read");
            }
            *bytes = larger;
        }
        if (!input_read(input, *bytes + *size, capacity - *size, *size, &got)) {
            return input_report_error(input);
        }
        (*bytes)[*size + got] = '\0';
    }
    return true;
}

/* Returns what to tell the library in place of reading, or 0 once there is something to read. */
static size_t await_input(cli_input *input) {
    double seconds = IDLE_SECONDS;
    if (input->flush_time > 0) {
        double left = input->flush_time - monotonic_seconds();
        if (left <= 0) {
            input->flush_time = 0;
            return HFL_READ_FLUSH;
        }
        seconds = left < seconds ? left : seconds;
    }
    if (!wait_for_input(input->fd, seconds)) {
        return HFL_READ_AGAIN;
    }
    if (input->flush_seconds > 0 && input->flush_time == 0) {
        input->flush_time = monotonic_seconds() + input->flush_seconds;
    }
    return 0;
}

static bool read_for_library(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    cli_input *input = opaque;
    *size = input->may_idle && offset >= input->head_size ? await_input(input) : 0;
    return *size != 0 || input_read(input, dst, capacity, offset, size);
}

hfl_source input_source(cli_input *input) {
    return (hfl_source){read_for_library, input, input->seekable};
}

bool input_report_error(const cli_input *input) {
    return report(input->name, "cannot read: %s",
                  input->error == SHRANK ? "it shrank while it was being read" : strerror(input->error));
}

uint64_t input_size(const cli_input *input) {
    return input->seekable ? input->size : input->bytes_read;
}

bool input_is_named_file(const cli_input *input) {
    return input->path && S_ISREG(input->status.st_mode);
}

bool input_has_rights(const cli_input *input) {
    struct stat entry;
    if (S_ISFIFO(input->status.st_mode)) {
        return input->path && lstat(input->path, &entry) == 0 && S_ISFIFO(entry.st_mode);
    }
    /* A shell may keep a here-document in a private file that has no name. */
    return input_is_named_file(input) ||
           (input->status.st_nlink > 0 && !S_ISSOCK(input->status.st_mode) && !isatty(input->fd));
}

static bool is_same_time(struct timespec a, struct timespec b) {
    return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

bool input_is_unchanged(const cli_input *input) {
    const struct stat *then = &input->status;
    struct stat now;
    return (input->path ? stat(input->path, &now) : fstat(input->fd, &now)) == 0 &&
           is_same_file(&now, then) && now.st_size == then->st_size &&
           is_same_time(now.st_mtim, then->st_mtim) && is_same_time(now.st_ctim, then->st_ctim);
}

bool input_is_all_read(const cli_input *input) {
    return input->start + input->bytes_read >= (uint64_t)input->status.st_size;
}
