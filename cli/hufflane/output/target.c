#include "hufflane/output/target.h"

#include <unistd.h>

#include "common/report.h"

static bool begin(output_target *target) {
    if (target->has_begun) {
        return true;
    }
    target->has_begun = true;
    if (target->overwrites && ftruncate(target->fd, 0) != 0) {
        return false;
    }
    /* This fails on a file system that has no modes, where a new file would be no more private. */
    if (target->overwrites && !target->keeps_its_mode) {
        fchmod(target->fd, S_IRUSR | S_IWUSR);
    }
    bool wants_holes = target->settings->action == ACTION_DECOMPRESS && !target->settings->no_sparse;
    target->writer = wants_holes ? sparse_start(target->fd) : (sparse_writer){0};
    return true;
}

bool target_write(output_target *target, const void *src, size_t size) {
    return begin(target) && sparse_write(&target->writer, target->fd, src, size);
}

bool target_end(output_target *target) {
    return begin(target) && sparse_end(&target->writer, target->fd);
}

bool target_close(output_target *target) {
    int fd = target->fd;
    target->fd = -1;
    return fd < 0 || close(fd) == 0 || report_errno(target->name, "cannot close");
}
