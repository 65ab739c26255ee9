/* System calls that go wrong on request. Linked with the program's objects, they replace those of the C
 * library. FAULT in the environment names what happens, with commas between several; reads and writes behave
 * for the first FAULT_AFTER bytes.
 *
 *   read, write, close, sync-file, sync-folder, sync-all, rename, remove   the call fails
 *   no-rename   the file system cannot rename
 *   no-link     the file system has no unnamed files
 *   refuse-link an unnamed file cannot be given a name
 *   no-xattr    no extended attribute can be set
 *   container   there are 64 cores, and the current folder is the root for the files that describe cgroups
 *   full-tmp    there is no room in /tmp
 *   bad-sector  reads of an input by position fail at the 512 bytes from offset FAULT_AFTER
 *   early-end   a read finds an end that is not there
 *   flip        one bit is written wrong
 *   stutter     reads and writes are interrupted, or move only a part
 *   stop        the process stops before a write, so that a test can look and interfere
 *   trace       nothing fails; the calls are listed on standard error */
#define _GNU_SOURCE
#undef _FORTIFY_SOURCE

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/xattr.h>
#include <unistd.h>

/* The C library's parameter names are reserved ones. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

#define STUTTER_SIZE ((size_t)4093)
#define SECTOR_SIZE 512
#define CONTAINER_CORES 64
#define CURRENT_OFFSET ((off_t)-1)

static atomic_size_t bytes_read, bytes_written, calls;
static atomic_flag has_struck = ATOMIC_FLAG_INIT;

static bool fault_is(const char *name) {
    const char *faults = getenv("FAULT");
    char list[64], wanted[32];
    snprintf(list, sizeof list, ",%s,", faults ? faults : "");
    snprintf(wanted, sizeof wanted, ",%s,", name);
    return strstr(list, wanted) != NULL;
}

static size_t fault_after(void) {
    const char *after = getenv("FAULT_AFTER");
    return after ? strtoul(after, NULL, 10) : 0;
}

static bool is_due(const char *name, size_t bytes) {
    return fault_is(name) && bytes >= fault_after();
}

static bool is_output(int fd) {
    return (fcntl(fd, F_GETFL) & O_ACCMODE) != O_RDONLY;
}

static bool meets_bad_sector(int fd, off_t offset, size_t size) {
    return fault_is("bad-sector") && !is_output(fd) && offset != CURRENT_OFFSET &&
           (size_t)offset < fault_after() + SECTOR_SIZE && (size_t)offset + size > fault_after();
}

static bool is_due_once(const char *name, size_t bytes) {
    return is_due(name, bytes) && !atomic_flag_test_and_set(&has_struck);
}

static int fail_with(int error) {
    errno = error;
    return -1;
}

/* Lists a step of storing a file, and tells whether it is to fail. */
static bool step_fails(const char *name) {
    if (fault_is("trace")) {
        fprintf(stderr, "%s\n", name);
    }
    return fault_is(name);
}

static bool is_interrupted(size_t *size) {
    if (!fault_is("stutter")) {
        return false;
    }
    *size = *size < STUTTER_SIZE ? *size : STUTTER_SIZE;
    return calls++ % 3 == 0;
}

ssize_t pread(int fd, void *dst, size_t size, off_t offset) {
    if (is_due("read", bytes_read) || meets_bad_sector(fd, offset, size)) {
        return fail_with(EIO);
    }
    if (is_due("early-end", bytes_read)) {
        return 0;
    }
    if (is_interrupted(&size)) {
        return fail_with(EINTR);
    }
    const struct iovec room = {dst, size};
    ssize_t result = offset == CURRENT_OFFSET ? readv(fd, &room, 1) : preadv(fd, &room, 1, offset);
    bytes_read += result > 0 ? (size_t)result : 0;
    if (fault_is("trace")) {
        fprintf(stderr, "read=%zd\n", result);
    }
    return result;
}

ssize_t read(int fd, void *dst, size_t size) {
    return pread(fd, dst, size, CURRENT_OFFSET);
}

ssize_t write(int fd, const void *src, size_t size) {
    if (is_due("write", bytes_written)) {
        return fail_with(ENOSPC);
    }
    if (is_due_once("stop", bytes_written)) {
        raise(SIGSTOP);
    }
    if (is_due_once("flip", bytes_written)) {
        unsigned char wrong = *(const unsigned char *)src ^ 1;
        return writev(fd, &(struct iovec){&wrong, 1}, 1);
    }
    if (is_interrupted(&size)) {
        return fail_with(EINTR);
    }
    ssize_t result = writev(fd, &(struct iovec){(void *)src, size}, 1);
    bytes_written += result > 0 ? (size_t)result : 0;
    return result;
}

int close(int fd) {
    bool was_output = is_output(fd);
    int result = (int)syscall(SYS_close, fd);
    return was_output && step_fails("close") ? fail_with(EDQUOT) : result;
}

int fsync(int fd) {
    struct stat status;
    bool is_folder = fstat(fd, &status) == 0 && S_ISDIR(status.st_mode);
    return step_fails(is_folder ? "sync-folder" : "sync-file") ? fail_with(EIO) : (int)syscall(SYS_fsync, fd);
}

int syncfs(int fd) {
    (void)fd;
    return step_fails("sync-all") ? fail_with(EIO) : 0;
}

static int rename_with(int from_folder, const char *from, int to_folder, const char *to, unsigned flags) {
    if (fault_is("no-rename")) {
        return fail_with(ENOSYS);
    }
    return step_fails("rename") ? fail_with(EIO)
                                : (int)syscall(SYS_renameat2, from_folder, from, to_folder, to, flags);
}

#ifdef RENAME_NOREPLACE
int renameat2(int from_folder, const char *from, int to_folder, const char *to, unsigned flags) {
    return rename_with(from_folder, from, to_folder, to, flags);
}
#endif

int renameat(int from_folder, const char *from, int to_folder, const char *to) {
    return rename_with(from_folder, from, to_folder, to, 0);
}

/* Every call of it in the program that creates a file asks for this mode. */
int openat(int folder, const char *path, int flags, ...) {
    return (flags & O_TMPFILE) == O_TMPFILE && fault_is("no-link")
               ? fail_with(EOPNOTSUPP)
               : (int)syscall(SYS_openat, folder, path, flags | O_LARGEFILE, S_IRUSR | S_IWUSR);
}

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags) {
    return fault_is("refuse-link") ? fail_with(EPERM)
                                   : (int)syscall(SYS_linkat, from_folder, from, to_folder, to, flags);
}

int fsetxattr(int fd, const char *name, const void *value, size_t size, int flags) {
    return fault_is("no-xattr") ? fail_with(ENOTSUP)
                                : (int)syscall(SYS_fsetxattr, fd, name, value, size, flags);
}

/* The program reads it by its descriptor alone. */
FILE *tmpfile(void) {
    return fdopen(fault_is("full-tmp") ? open("/dev/full", O_RDWR) : memfd_create("tmpfile", 0), "w+");
}

int unlink(const char *path) {
    return step_fails("remove") ? fail_with(EIO) : unlinkat(AT_FDCWD, path, 0);
}

/* The program uses it for reading only, and only to learn about cgroups. */
FILE *fopen(const char *path, const char *mode) {
    int fd = open(path + (fault_is("container") && path[0] == '/'), O_RDONLY);
    return fd >= 0 ? fdopen(fd, mode) : NULL;
}

int sched_getaffinity(pid_t process, size_t size, cpu_set_t *allowed) {
    memset(allowed, 0, size);
    if (fault_is("container")) {
        memset(allowed, 0xFF, CONTAINER_CORES / 8);
        return 0;
    }
    return syscall(SYS_sched_getaffinity, process, size, allowed) < 0 ? -1 : 0;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
