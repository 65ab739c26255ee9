#include "hufflane/extensions.h"

#include "hufflane/output/extended.h"

#if defined(__linux__) || defined(__APPLE__)

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/xattr.h>

#include "hufflane/output/rights.h"

#ifdef __APPLE__
#define flistxattr(fd, names, size) flistxattr(fd, names, size, 0)
#define fgetxattr(fd, name, value, size) fgetxattr(fd, name, value, size, 0, 0)
#define fsetxattr(fd, name, value, size, flags) fsetxattr(fd, name, value, size, 0, flags)
#endif

typedef struct {
    char *bytes; /* NULL after a failure */
    size_t size;
} blob;

/* The value of `name`, or if that is NULL all names, each with a NUL after it. */
static blob load(int fd, const char *name) {
    ssize_t size = name ? fgetxattr(fd, name, NULL, 0) : flistxattr(fd, NULL, 0);
    char *bytes = size >= 0 ? malloc((size_t)size + 1) : NULL;
    if (bytes && size > 0) {
        size = name ? fgetxattr(fd, name, bytes, (size_t)size) : flistxattr(fd, bytes, (size_t)size);
    }
    if (!bytes || size < 0) {
        free(bytes);
        return (blob){NULL, 0};
    }
    return (blob){bytes, (size_t)size};
}

static bool has_value(int fd, const char *name, blob wanted) {
    blob value = load(fd, name);
    bool is_same =
        value.bytes && value.size == wanted.size && memcmp(value.bytes, wanted.bytes, value.size) == 0;
    free(value.bytes);
    return is_same;
}

/* Those under "system." are ACLs of other kinds, which could let in people whom the folder keeps out. */
static bool set_value(int fd, const char *name, blob value) {
    return strncmp(name, "system.", strlen("system.")) != 0 &&
           fsetxattr(fd, name, value.bytes, value.size, 0) == 0;
}

static bool apply_to_each(bool (*apply)(int fd, const char *name, blob value), int to, int from) {
    blob names = load(from, NULL);
    bool succeeded = names.bytes || errno == ENOTSUP || errno == ENOSYS;
    for (size_t at = 0; at < names.size; at += strlen(names.bytes + at) + 1) {
        const char *name = names.bytes + at;
        /* The second is the kernel's signature over the others, which it makes anew for each file. */
        if (strcmp(name, ACCESS_ACL) != 0 && strcmp(name, "security.evm") != 0) {
            blob value = load(from, name);
            succeeded &= value.bytes && apply(to, name, value);
            free(value.bytes);
        }
    }
    free(names.bytes);
    return succeeded;
}

void extended_copy(int to, int from) {
    apply_to_each(set_value, to, from);
}

bool extended_are_kept(int to, int from) {
    return apply_to_each(has_value, to, from);
}

#else

void extended_copy(int to, int from) {
    (void)to;
    (void)from;
}

bool extended_are_kept(int to, int from) {
    (void)to;
    (void)from;
    return true;
}

#endif
