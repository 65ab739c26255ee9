#include "hufflane/output/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/report.h"
#include "hufflane/output/names.h"
#include "hufflane/output/temporary.h"
#include "hufflane/paths.h"
#include "hufflane/system.h"

/* As many links in a row as Linux follows. */
#define LINKS_MAX 40

/* A terminal, a socket or /dev/null can serve both ways at once. */
static bool check_usable(const cli_output *output, const struct stat *status) {
    const output_target *target = &output->target;
    if (stands_for_closed_descriptor(status)) {
        return report(target->name, "cannot write: it is closed");
    }
    if (S_ISCHR(status->st_mode) || S_ISSOCK(status->st_mode)) {
        return true;
    }
    if (reference_is(output->reference, status)) {
        return report(target->name, "the output is the same file as the reference");
    }
    return !is_same_file(status, &target->input->status) ||
           report(target->name, "the output is the same file as the input");
}

static bool use_stream(cli_output *output, int fd) {
    output_target *target = &output->target;
    if (fd < 0) {
        return report_errno(target->name, "cannot open");
    }
    output->kind = OUTPUT_STREAM;
    target->fd = fd;
    if (target->settings->action == ACTION_COMPRESS && !target->settings->force && isatty(fd)) {
        return report(target->name, "compressed data is not written to a terminal without -f; see --help");
    }
    widen_pipe(fd);
    return true;
}

static bool use_file(cli_output *output) {
    output->kind = OUTPUT_FILE;
    return file_open(&output->target);
}

static bool open_stdout(cli_output *output) {
    output->target.name = "standard output";
    struct stat status;
    if (fstat(STDOUT_FILENO, &status) != 0) {
        return report_errno(output->target.name, "cannot examine");
    }
    return check_usable(output, &status) && use_stream(output, dup(STDOUT_FILENO));
}

/* The number that ends `path`, if that descriptor is open on `file`; else -1. */
static int descriptor_at_end_of(const char *path, const struct stat *file) {
    char *end = NULL;
    long fd = strtol(path_name(path), &end, 10);
    struct stat status;
    bool is_number = end != path_name(path) && *end == '\0' && fd >= 0 && fd <= INT_MAX;
    return is_number && fstat((int)fd, &status) == 0 && is_same_file(&status, file) ? (int)fd : -1;
}

/* Names such as /dev/fd/3, and links to them such as /dev/stdout, stand for a descriptor. Opening one anew
 * would lose its offset, and replacing it would harm the system. -1 for any other name of `file`. */
static int descriptor_named_by(const char *name, const struct stat *file) {
    int fd = -1;
    char *path = strdup(name);
    for (unsigned links = 0; path && fd < 0 && links < LINKS_MAX; links++) {
        char *next = path_of_link_target(path);
        /* Only on Linux are the entries of /dev/fd links. */
        if (next || strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0) {
            fd = descriptor_at_end_of(path, file);
        }
        free(path);
        path = next;
    }
    free(path);
    return fd;
}

static bool open_existing(cli_output *output, const struct stat *entry) {
    const output_target *target = &output->target;
    struct stat status;
    if (stat(target->name, &status) != 0) {
        status = *entry; /* a link that leads nowhere */
    }
    if (!check_usable(output, &status)) {
        return false;
    }
    if (S_ISDIR(status.st_mode)) {
        return report(target->name, "is a directory");
    }
    if (claims_have(output->claims, target->name, entry)) {
        return report(target->input->name, "not written: an earlier input has an output of the same name");
    }
    int inherited = descriptor_named_by(target->name, &status);
    if (inherited >= 0) {
        return use_stream(output, dup(inherited));
    }
    bool is_replaceable = S_ISREG(status.st_mode) || S_ISLNK(status.st_mode);
    if ((is_replaceable || S_ISBLK(status.st_mode)) && !target->settings->force) {
        return file_report_exists(target);
    }
    return is_replaceable ? use_file(output) : use_stream(output, open(target->name, O_WRONLY | O_NOCTTY));
}

bool output_goes_to_stdout(const cli_input *input, const cli_settings *settings) {
    return settings->action != ACTION_TEST && !settings->output && (settings->to_stdout || !input->path);
}

bool output_open(cli_output *output, const cli_input *input, const cli_reference *reference,
                 const cli_settings *settings, output_claims *claims) {
    *output =
        (cli_output){.kind = OUTPUT_NOWHERE,
                     .target = {.settings = settings, .input = input, .name = settings->output, .fd = -1},
                     .reference = reference,
                     .claims = claims,
                     .reader = -1};
    if (settings->action == ACTION_TEST) {
        return true;
    }
    if (output_goes_to_stdout(input, settings)) {
        return open_stdout(output);
    }
    if (!settings->output) {
        output->target.name = output->derived_name = name_output(input->path, settings);
    }
    const char *name = output->target.name;
    if (!name) {
        return false;
    }
    struct stat entry;
    if (lstat(name, &entry) == 0) {
        return open_existing(output, &entry);
    }
    return errno == ENOENT ? use_file(output) : report_errno(name, "cannot create");
}

bool output_write(cli_output *output, const void *src, size_t size) {
    if (output->kind != OUTPUT_NOWHERE && !target_write(&output->target, src, size)) {
        output->error = errno;
        return false;
    }
    output->size += size;
    return true;
}

bool output_report_error(const cli_output *output) {
    return report(output->target.name, "cannot write: %s", strerror(output->error));
}

/* Zeros at the end are not in the file yet, since they may become a hole. */
static bool read_back(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    cli_output *output = opaque;
    ssize_t result = read_some_at(output->reader, dst, capacity, output->start + offset);
    if (result < 0) {
        output->error = errno;
        return false;
    }
    if (result == 0) {
        memset(dst, 0, capacity);
    }
    *size = result > 0 ? (size_t)result : capacity;
    return true;
}

/* A file that is appended to may have other writers, so our bytes have no known place in it. */
hfl_source output_as_source(cli_output *output) {
    int fd = output->target.fd;
    struct stat status;
    if (fd >= 0 && fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && !(fcntl(fd, F_GETFL) & O_APPEND)) {
        output->start = (uint64_t)lseek(fd, 0, SEEK_CUR);
        output->reader = open(path_of_descriptor(fd).text, O_RDONLY);
        if (output->reader < 0 && (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDWR) {
            output->reader = dup(fd);
        }
    }
    return (hfl_source){output->reader >= 0 ? read_back : NULL, output, true};
}

bool output_end(cli_output *output) {
    /* Some systems report a write error only at the last close, which must be the one that we check. */
    release_descriptor(&output->reader);
    return output->kind == OUTPUT_NOWHERE || target_end(&output->target) ||
           report_errno(output->target.name, "cannot write");
}

/* Otherwise every input has an output name of its own. */
static bool names_can_clash(const cli_settings *settings) {
    return settings->output_folder || strcmp(settings->suffix, DEFAULT_SUFFIX) != 0;
}

bool output_commit(cli_output *output, bool is_whole) {
    output_target *target = &output->target;
    if (output->kind != OUTPUT_FILE) {
        return target_close(target);
    }
    return file_commit(target, is_whole) &&
           (!names_can_clash(target->settings) || claims_add(output->claims, target->name) ||
            report_errno(target->name, "cannot examine"));
}

void output_close(cli_output *output) {
    output_target *target = &output->target;
    if (target->fd >= 0) {
        /* After a failure a stream still gets the zeros that came before it. */
        if (output->kind == OUTPUT_STREAM) {
            target_end(target);
        }
        close(target->fd);
    }
    release_descriptor(&output->reader);
    if (output->kind == OUTPUT_FILE) {
        temporary_finish();
    }
    free(output->derived_name);
}
