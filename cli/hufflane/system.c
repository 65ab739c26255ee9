#include "hufflane/extensions.h"

#include "hufflane/system.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define WIDE_PIPE_SIZE (1 << 20)

static bool was_closed[STDERR_FILENO + 1];

static bool is_worth_retrying(int fd, short event) {
    if (errno == EAGAIN) {
        struct pollfd waiting = {.fd = fd, .events = event};
        return poll(&waiting, 1, -1) >= 0 || errno == EINTR;
    }
    return errno == EINTR;
}

ssize_t read_some(int fd, void *dst, size_t capacity) {
    ssize_t size;
    do {
        size = read(fd, dst, capacity);
    } while (size < 0 && is_worth_retrying(fd, POLLIN));
    return size;
}

ssize_t read_some_at(int fd, void *dst, size_t capacity, uint64_t offset) {
    ssize_t size;
    do {
        size = pread(fd, dst, capacity, (off_t)offset);
    } while (size < 0 && is_worth_retrying(fd, POLLIN));
    return size;
}

bool write_all(int fd, const void *src, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t written = write(fd, (const uint8_t *)src + done, size - done);
        if (written > 0) {
            done += (size_t)written;
        } else if (written == 0) {
            errno = ENOSPC;
            return false;
        } else if (!is_worth_retrying(fd, POLLOUT)) {
            return false;
        }
    }
    return true;
}

void release_descriptor(int *fd) {
    if (*fd >= 0) {
        close(*fd);
    }
    *fd = -1;
}

bool sync_to_disk(int fd) {
#ifdef F_FULLFSYNC
    /* On macOS fsync leaves the data in the drive's cache. Some file systems offer nothing better. */
    if (fcntl(fd, F_FULLFSYNC) == 0) {
        return true;
    }
    if (errno != ENOTSUP && errno != ENOTTY && errno != EINVAL) {
        return false;
    }
#endif
    return fsync(fd) == 0;
}

bool wait_for_input(int fd, double seconds) {
    struct pollfd waiting = {.fd = fd, .events = POLLIN};
    int ready = poll(&waiting, 1, (int)(seconds * 1000) + 1);
    return ready > 0 || (ready < 0 && errno != EINTR);
}

bool has_lost_reader(int fd) {
    struct pollfd output = {.fd = fd, .events = POLLOUT};
    return poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP)) != 0;
}

static bool sync_file_system(int inside) {
#ifdef __linux__
    return syncfs(inside) == 0;
#else
    sync();
    return sync_to_disk(inside);
#endif
}

bool sync_folder(int base, const char *path, int inside) {
    int folder = openat(base, path, O_RDONLY | O_DIRECTORY);
    if (folder < 0) {
        return errno == EACCES && sync_file_system(inside);
    }
    /* These are how a file system says that its folders need no sync. */
    bool succeeded = sync_to_disk(folder) || errno == EINVAL || errno == ENOTSUP;
    int error = errno;
    close(folder);
    errno = error;
    return succeeded;
}

void widen_pipe(int fd) {
#ifdef F_SETPIPE_SZ
    int size = fcntl(fd, F_GETPIPE_SZ);
    if (size > 0 && size < WIDE_PIPE_SIZE) {
        fcntl(fd, F_SETPIPE_SZ, WIDE_PIPE_SIZE);
    }
#else
    (void)fd;
#endif
}

/* The wrong end of a pipe: using it fails, and unlike /dev/null it is known under any other name. */
static bool hold_descriptor(int fd) {
    int ends[2];
    if (pipe(ends) != 0 || dup2(ends[fd == STDIN_FILENO ? 1 : 0], fd) != fd) {
        return false;
    }
    for (size_t i = 0; i < 2; i++) {
        if (ends[i] != fd) {
            close(ends[i]);
        }
    }
    was_closed[fd] = true;
    return true;
}

bool reserve_standard_descriptors(void) {
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        int flags = fcntl(fd, F_GETFL);
        /* nohup closes standard input by opening /dev/null for writing. */
        bool is_closed = flags < 0 || (fd == STDIN_FILENO && (flags & O_ACCMODE) == O_WRONLY);
        if (is_closed && !hold_descriptor(fd)) {
            return false;
        }
    }
    return true;
}

bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

int standard_descriptor_of(const struct stat *file) {
    for (int fd = STDERR_FILENO; fd >= STDIN_FILENO; fd--) {
        struct stat standard;
        if (fstat(fd, &standard) == 0 && is_same_file(&standard, file)) {
            return fd;
        }
    }
    return -1;
}

bool stands_for_closed_descriptor(const struct stat *file) {
    int fd = S_ISFIFO(file->st_mode) ? standard_descriptor_of(file) : -1;
    return fd >= 0 && was_closed[fd];
}

descriptor_path path_of_descriptor(int fd) {
    descriptor_path path;
    snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", fd);
    return path;
}

double monotonic_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
