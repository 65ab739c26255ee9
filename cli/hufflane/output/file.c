#include "hufflane/extensions.h"

#include "hufflane/output/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "common/report.h"
#include "hufflane/output/attributes.h"
#include "hufflane/output/temporary.h"
#include "hufflane/system.h"

#define COPY_SIZE ((size_t)64 * 1024)

bool file_report_exists(const output_target *file) {
    return report(file->name, "already exists; -f overwrites it");
}

static bool report_not_created(const output_target *file) {
    return errno == EEXIST ? file_report_exists(file) : report_errno(file->name, "cannot create");
}

/* The folder or its file system does not allow the step, as opposed to having failed at it. A target that is
 * a mount point, as single files in containers are, gives EBUSY. */
static bool is_refusal(int error) {
    static const int refusals[] = {EACCES, EPERM, EROFS, EBUSY, EXDEV, EINVAL, ENOSYS, ENOTSUP, EOPNOTSUPP};
    for (size_t i = 0; i < sizeof refusals / sizeof refusals[0]; i++) {
        if (error == refusals[i]) {
            return true;
        }
    }
    return false;
}

static attribute_source source_of(const output_target *file) {
    return (attribute_source){file->input->fd, file->input->status};
}

static bool open_old_file(output_target *file) {
    const cli_settings *settings = file->settings;
    /* O_CREAT lets the system apply its rules for other people's files in shared folders. */
    file->fd = open(file->name, (settings->verify ? O_RDWR : O_WRONLY) | O_CREAT | O_NOFOLLOW | O_NOCTTY,
                    S_IRUSR | S_IWUSR);
    attribute_source old = {.fd = file->fd}, source = source_of(file);
    if (file->fd < 0 || fstat(file->fd, &old.status) != 0) {
        return report_errno(file->name, "cannot overwrite");
    }
    bool is_ours = geteuid() == 0 || geteuid() == old.status.st_uid;
    bool has_rights = input_has_rights(file->input);
    if (!is_ours && has_rights && attributes_expose(&old, &source)) {
        return report(file->name, "cannot be replaced, and more people can read it than the source");
    }
    file->overwrites = true;
    file->keeps_its_mode = !is_ours || !has_rights;
    if (settings->verbosity >= 0) {
        report(file->name, "warning: overwriting it in place; the old target is not protected if this fails");
    }
    return true;
}

/* Follows a failure to create or rename the temporary file, whose cause is in errno. */
static bool open_in_place(output_target *file) {
    int cause = errno;
    if (!is_refusal(cause)) {
        return report_not_created(file);
    }
    if (!target_close(file)) {
        return false;
    }
    file->has_name = true;
    file->has_begun = false;
    struct stat old;
    if (lstat(file->name, &old) != 0) {
        file->fd = temporary_create_in_place();
        return file->fd >= 0 || report_not_created(file);
    }
    errno = file->settings->force ? cause : EEXIST;
    return file->settings->force && S_ISREG(old.st_mode) ? open_old_file(file) : report_not_created(file);
}

static void set_attributes(const output_target *file, bool is_whole) {
    if (file->keeps_its_mode) {
        return;
    }
    const cli_input *input = file->input;
    const attribute_source source = source_of(file);
    bool succeeded =
        input_is_named_file(input)
            ? attributes_copy(file->fd, file->name, &source, is_whole)
            : attributes_set_default(file->fd, file->name, input_has_rights(input) ? &source : NULL);
    if (!succeeded && file->settings->verbosity >= 0) {
        report_errno(file->name, "warning: cannot set its mode and times");
    }
}

/* What is flushed must be there to read at once, and must outlive a signal. */
static bool publish_early(output_target *file) {
    if (!file->has_name && !temporary_commit(file->settings->force) && !open_in_place(file)) {
        return false;
    }
    file->has_name = true;
    temporary_keep_target();
    if (!target_end(file)) {
        return report_errno(file->name, "cannot write");
    }
    set_attributes(file, false);
    return true;
}

bool file_open(output_target *file) {
    file->fd = temporary_create(file->name);
    return (file->fd >= 0 || open_in_place(file)) && (file->input->flush_seconds == 0 || publish_early(file));
}

static bool copy_bytes(output_target *file, int from) {
    uint8_t bytes[COPY_SIZE];
    for (ssize_t size; (size = read_some(from, bytes, sizeof bytes)) != 0;) {
        if (size < 0 || !target_write(file, bytes, (size_t)size)) {
            return false;
        }
    }
    return target_end(file);
}

static bool have_same_bytes(int a, int b) {
    uint8_t of_a[COPY_SIZE], of_b[COPY_SIZE];
    for (uint64_t offset = 0;;) {
        ssize_t size = read_some_at(a, of_a, sizeof of_a, offset);
        if (size <= 0) {
            return size == 0 && read_some_at(b, of_b, 1, offset) == 0;
        }
        size = read_some_at(b, of_b, (size_t)size, offset);
        if (size <= 0 || memcmp(of_a, of_b, (size_t)size) != 0) {
            return false;
        }
        offset += (uint64_t)size;
    }
}

/* The old target is touched only now that the result is known to be complete. */
static bool copy_into_place(output_target *file) {
    if (!open_in_place(file)) {
        return false;
    }
    int from = temporary_reopen();
    if (from < 0) {
        return report_errno(file->name, "cannot read back to copy");
    }
    bool succeeded = (copy_bytes(file, from) || report_errno(file->name, "cannot write")) &&
                     (!file->settings->verify || have_same_bytes(from, file->fd) ||
                      report(file->name, "verification failed: the copy differs"));
    close(from);
    return succeeded;
}

static bool finish(output_target *file, bool is_whole) {
    set_attributes(file, is_whole);
    if (file->settings->remove_source) {
        const attribute_source source = source_of(file);
        file->has_all_attributes = attributes_are_all_kept(file->fd, &source);
        if (!sync_to_disk(file->fd)) {
            return report_errno(file->name, "cannot sync");
        }
    }
    return target_close(file);
}

bool file_commit(output_target *file, bool is_whole) {
    if (!finish(file, is_whole)) {
        return false;
    }
    if (!file->has_name && !temporary_commit(file->settings->force) &&
        !(copy_into_place(file) && finish(file, is_whole))) {
        return false;
    }
    temporary_keep_target();
    return !file->settings->remove_source || file->overwrites || temporary_sync_name() ||
           report_errno(file->name, "cannot sync its folder");
}
