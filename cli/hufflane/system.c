#include "hufflane/extensions.h"

#include "hufflane/system.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#define WIDE_PIPE_SIZE (1 << 20)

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

bool reserve_standard_descriptors(void) {
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        /* Opened the wrong way round, so that using it still fails. An output is held by a folder, which
         * cannot be opened again for writing under a name such as /dev/stdout. */
        if (fcntl(fd, F_GETFD) < 0 &&
            (fd == STDIN_FILENO ? open("/dev/null", O_WRONLY) : open("/", O_RDONLY)) != fd) {
            return false;
        }
    }
    return true;
}

bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

unsigned available_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (unsigned)CPU_COUNT(&allowed);
    }
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (unsigned)online : 1;
}

uint64_t memory_limit(void) {
    struct rlimit space, data;
    if (getrlimit(RLIMIT_AS, &space) != 0 || getrlimit(RLIMIT_DATA, &data) != 0) {
        return UINT64_MAX;
    }
    return (uint64_t)(space.rlim_cur < data.rlim_cur ? space.rlim_cur : data.rlim_cur);
}

double monotonic_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
