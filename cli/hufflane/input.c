#include "hufflane/extensions.h"

#include "hufflane/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "common/report.h"
#include "hufflane/system.h"

/* Files in /proc claim to be empty, and are read like pipes. */
static void find_extent(cli_input *input) {
    bool is_disk = S_ISBLK(input->status.st_mode);
    if (!is_disk && !S_ISREG(input->status.st_mode)) {
        widen_pipe(input->fd);
        return;
    }
    off_t start = lseek(input->fd, 0, SEEK_CUR);
    off_t end = is_disk ? lseek(input->fd, 0, SEEK_END) : input->status.st_size;
    if (start >= 0 && end > start) {
        lseek(input->fd, start, SEEK_SET);
        input->seekable = true;
        input->start = (uint64_t)start;
        input->size = (uint64_t)(end - start);
    }
}

bool input_open(cli_input *input, const char *operand) {
    bool is_standard = strcmp(operand, "-") == 0;
    *input =
        (cli_input){.path = is_standard ? NULL : operand, .name = is_standard ? "standard input" : operand};
    input->fd = is_standard ? STDIN_FILENO : open(operand, O_RDONLY | O_NOCTTY);
    if (input->fd < 0) {
        return report_errno(input->name, "cannot open");
    }
    if (fstat(input->fd, &input->status) != 0) {
        report_errno(input->name, "cannot examine");
    } else if (S_ISDIR(input->status.st_mode)) {
        report(input->name, "is a directory; -r takes the files in it");
    } else {
        find_extent(input);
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

static ssize_t read_descriptor(const cli_input *input, void *dst, size_t capacity, uint64_t offset) {
    return input->seekable ? read_some_at(input->fd, dst, capacity, input->start + offset)
                           : read_some(input->fd, dst, capacity);
}

bool input_peek(cli_input *input) {
    while (input->head_size < sizeof input->head) {
        size_t have = input->head_size;
        ssize_t size = read_descriptor(input, input->head + have, sizeof input->head - have, have);
        if (size <= 0) {
            return size == 0 || report_errno(input->name, "cannot read");
        }
        input->head_size += (size_t)size;
    }
    return true;
}

static bool read_input(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    cli_input *input = opaque;
    if (!input->seekable && offset < input->head_size) {
        size_t left = input->head_size - (size_t)offset;
        *size = left < capacity ? left : capacity;
        memcpy(dst, input->head + offset, *size);
    } else {
        ssize_t result = read_descriptor(input, dst, capacity, offset);
        if (result < 0) {
            input->error = errno;
            return false;
        }
        *size = (size_t)result;
    }
    input->bytes_read += *size;
    return true;
}

hfl_source input_source(cli_input *input) {
    return (hfl_source){read_input, input, input->seekable};
}

bool input_report_error(const cli_input *input) {
    return report(input->name, "cannot read: %s", strerror(input->error));
}

uint64_t input_size(const cli_input *input) {
    return input->seekable ? input->size : input->bytes_read;
}

bool input_is_named_file(const cli_input *input) {
    return input->path && S_ISREG(input->status.st_mode);
}

static bool is_same_time(struct timespec a, struct timespec b) {
    return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

bool input_is_unchanged(const cli_input *input) {
    const struct stat *then = &input->status;
    struct stat now;
    return stat(input->path, &now) == 0 && is_same_file(&now, then) && now.st_size == then->st_size &&
           is_same_time(now.st_mtim, then->st_mtim) && is_same_time(now.st_ctim, then->st_ctim) &&
           input->bytes_read >= input->size;
}
