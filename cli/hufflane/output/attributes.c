#include "hufflane/extensions.h"

#include "hufflane/output/attributes.h"

#include <unistd.h>

#define ALL_MODE_BITS ((mode_t)07777)
#define READ_WRITE_FOR_ALL ((mode_t)0666)

/* Under another group people may change class, so group and others get only what both had. */
static mode_t mode_for_another_group(mode_t mode) {
    mode_t shared = mode >> 3 & mode & S_IRWXO;
    return (mode & (S_ISUID | S_IRWXU)) | shared << 3 | shared;
}

bool attributes_copy(int fd, const struct stat *source, bool with_times) {
    mode_t mode = source->st_mode & ALL_MODE_BITS;
    if (fchown(fd, (uid_t)-1, source->st_gid) != 0) {
        mode = mode_for_another_group(mode);
    }
    if (fchown(fd, source->st_uid, (gid_t)-1) != 0) {
        mode &= ~(mode_t)S_ISUID;
    }
    const struct timespec times[] = {source->st_atim, source->st_mtim};
    bool has_mode = fchmod(fd, mode) == 0;
    return (!with_times || futimens(fd, times) == 0) && has_mode;
}

bool attributes_set_default(int fd) {
    mode_t mask = umask(0);
    umask(mask);
    return fchmod(fd, READ_WRITE_FOR_ALL & ~mask) == 0;
}
