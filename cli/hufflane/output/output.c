#include "hufflane/output/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/report.h"
#include "hufflane/output/attributes.h"
#include "hufflane/output/temporary.h"
#include "hufflane/system.h"

#define SUFFIX ".hfl"
#define SUFFIX_LENGTH (sizeof SUFFIX - 1)
#define HOLE_SIZE_MIN ((size_t)64 * 1024)

bool has_archive_suffix(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    size_t length = strlen(name);
    return length > SUFFIX_LENGTH && strcmp(name + length - SUFFIX_LENGTH, SUFFIX) == 0;
}

static bool derive_name(cli_output *output, const char *path, const cli_settings *settings) {
    bool compressing = settings->action == ACTION_COMPRESS;
    if (compressing && has_archive_suffix(path) && !settings->force) {
        return report(path, "already ends in " SUFFIX "; -d decompresses it, -f compresses it again");
    }
    if (!compressing && !has_archive_suffix(path)) {
        return report(path, "does not end in " SUFFIX "; name the output with -o, or use -c");
    }
    size_t length = compressing ? strlen(path) + SUFFIX_LENGTH : strlen(path) - SUFFIX_LENGTH;
    output->derived_name = malloc(length + 1);
    if (!output->derived_name) {
        return report_errno(path, "cannot name the output");
    }
    snprintf(output->derived_name, length + 1, "%s%s", path, compressing ? SUFFIX : "");
    output->name = output->derived_name;
    return true;
}

/* A terminal, a socket or /dev/null can serve both ways at once. */
static bool check_not_input(const cli_output *output, const struct stat *target, const cli_input *input) {
    bool is_two_way = S_ISCHR(target->st_mode) || S_ISSOCK(target->st_mode);
    return is_two_way || !is_same_file(target, &input->status) ||
           report(output->name, "the output is the same file as the input");
}

static bool use_stream(cli_output *output, int fd, const cli_settings *settings) {
    if (fd < 0) {
        return report_errno(output->name, "cannot open");
    }
    output->kind = OUTPUT_STREAM;
    output->fd = fd;
    if (settings->action == ACTION_COMPRESS && !settings->force && isatty(fd)) {
        return report(output->name, "compressed data is not written to a terminal without -f; see --help");
    }
    widen_pipe(fd);
    return true;
}

static bool open_stdout(cli_output *output, const cli_input *input, const cli_settings *settings) {
    output->name = "standard output";
    struct stat target;
    if (fstat(STDOUT_FILENO, &target) != 0) {
        return report_errno(output->name, "cannot examine");
    }
    return check_not_input(output, &target, input) && use_stream(output, dup(STDOUT_FILENO), settings);
}

/* When the shell has redirected to a file, /dev/stdout and its kin are links that must not be replaced. */
static int standard_descriptor_of(const struct stat *target) {
    for (int fd = STDERR_FILENO; fd >= STDIN_FILENO; fd--) {
        struct stat standard;
        if (fstat(fd, &standard) == 0 && is_same_file(&standard, target)) {
            return fd;
        }
    }
    return -1;
}

static bool create_file(cli_output *output) {
    output->kind = OUTPUT_FILE;
    output->fd = temporary_create(output->name);
    return output->fd >= 0 || report_errno(output->name, "cannot create");
}

static bool report_exists(const cli_output *output) {
    return report(output->name, "already exists; -f overwrites it");
}

static bool open_existing(cli_output *output, const struct stat *entry, const cli_input *input,
                          const cli_settings *settings) {
    struct stat target;
    if (stat(output->name, &target) != 0) {
        target = *entry; /* a link that leads nowhere */
    }
    if (!check_not_input(output, &target, input)) {
        return false;
    }
    if (S_ISDIR(target.st_mode)) {
        return report(output->name, "is a directory");
    }
    int standard = S_ISLNK(entry->st_mode) && S_ISREG(target.st_mode) ? standard_descriptor_of(&target) : -1;
    if (standard >= 0) {
        return use_stream(output, dup(standard), settings);
    }
    bool is_replaceable = S_ISREG(target.st_mode) || S_ISLNK(target.st_mode);
    if ((is_replaceable || S_ISBLK(target.st_mode)) && !settings->force) {
        return report_exists(output);
    }
    return is_replaceable ? create_file(output)
                          : use_stream(output, open(output->name, O_WRONLY | O_NOCTTY), settings);
}

bool output_goes_to_stdout(const cli_input *input, const cli_settings *settings) {
    return settings->action != ACTION_TEST && !settings->output && (settings->to_stdout || !input->path);
}

bool output_open(cli_output *output, const cli_input *input, const cli_settings *settings) {
    *output = (cli_output){.kind = OUTPUT_NOWHERE, .name = settings->output, .fd = -1};
    if (settings->action == ACTION_TEST) {
        return true;
    }
    if (output_goes_to_stdout(input, settings)) {
        return open_stdout(output, input, settings);
    }
    if (!settings->output && !derive_name(output, input->path, settings)) {
        return false;
    }
    struct stat entry;
    if (lstat(output->name, &entry) == 0) {
        return open_existing(output, &entry, input, settings);
    }
    return errno == ENOENT ? create_file(output) : report_errno(output->name, "cannot create");
}

static bool is_hole(const uint8_t *bytes, size_t size) {
    return size >= HOLE_SIZE_MIN && bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0;
}

bool output_write(cli_output *output, const void *src, size_t size) {
    /* A file of our own starts empty, so skipping writes zeros, and a disk image stays sparse. */
    output->ends_in_hole = output->kind == OUTPUT_FILE && is_hole(src, size);
    bool written = output->ends_in_hole ? lseek(output->fd, (off_t)size, SEEK_CUR) >= 0
                                        : output->kind == OUTPUT_NOWHERE || write_all(output->fd, src, size);
    if (!written) {
        output->error = errno;
        return false;
    }
    output->size += size;
    return true;
}

bool output_report_error(const cli_output *output) {
    return report(output->name, "cannot write: %s", strerror(output->error));
}

bool output_end(cli_output *output) {
    return !output->ends_in_hole || ftruncate(output->fd, (off_t)output->size) == 0 ||
           report_errno(output->name, "cannot write");
}

/* Network file systems and quotas may keep a write error until now. */
static bool close_checked(cli_output *output) {
    int fd = output->fd;
    output->fd = -1;
    return fd < 0 || close(fd) == 0 || report_errno(output->name, "cannot close");
}

bool output_commit(cli_output *output, const cli_input *input, const cli_settings *settings, bool is_whole) {
    if (output->kind != OUTPUT_FILE) {
        return close_checked(output);
    }
    bool has_attributes = input_is_named_file(input) ? attributes_copy(output->fd, &input->status, is_whole)
                                                     : attributes_set_default(output->fd);
    if (!has_attributes && settings->verbosity >= 0) {
        report_errno(output->name, "warning: cannot set its mode and times");
    }
    if (settings->remove_source && !sync_to_disk(output->fd)) {
        return report_errno(output->name, "cannot sync");
    }
    if (!close_checked(output)) {
        return false;
    }
    if (!temporary_commit(settings->force)) {
        return errno == EEXIST ? report_exists(output) : report_errno(output->name, "cannot create");
    }
    return !settings->remove_source || temporary_sync_folder() ||
           report_errno(output->name, "cannot sync its folder");
}

void output_close(cli_output *output) {
    if (output->fd >= 0) {
        close(output->fd);
    }
    if (output->kind == OUTPUT_FILE) {
        temporary_finish();
    }
    free(output->derived_name);
}
