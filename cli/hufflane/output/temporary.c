#include "hufflane/extensions.h"

#include "hufflane/output/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "hufflane/system.h"

#define NAME_ATTEMPTS 100

static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM,
                                    SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

/* Names are relative to the folder, and the temporary one is short, so the longest target still works. */
static struct {
    int folder;
    char name[48];
    const char *target_name;
    volatile sig_atomic_t exists;
} file = {.folder = -1};

static void remove_file_and_die(int signal_number) {
    if (file.exists) {
        unlinkat(file.folder, file.name, 0);
    }
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

void temporary_guard_against_signals(void) {
    struct sigaction handler = {.sa_handler = remove_file_and_die};
    sigfillset(&handler.sa_mask);
    for (size_t i = 0; i < sizeof fatal_signals / sizeof fatal_signals[0]; i++) {
        /* A signal that the caller ignores, as nohup does, stays ignored. */
        struct sigaction inherited;
        if (sigaction(fatal_signals[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
            sigaction(fatal_signals[i], &handler, NULL);
        }
    }
    /* Passing `ulimit -f` is then a write error like any other. */
    signal(SIGXFSZ, SIG_IGN);
}

static int open_folder(const char *path) {
    int folder = open(path, O_RDONLY | O_DIRECTORY);
#ifdef O_PATH
    /* A drop box can be written but not read. */
    if (folder < 0 && errno == EACCES) {
        folder = open(path, O_PATH | O_DIRECTORY);
    }
#endif
    return folder;
}

static bool open_folder_of(const char *target) {
    const char *slash = strrchr(target, '/');
    file.target_name = slash ? slash + 1 : target;
    char *path = slash ? strndup(target, (size_t)(file.target_name - target)) : strdup(".");
    file.folder = path ? open_folder(path) : -1;
    free(path);
    return file.folder >= 0;
}

static int create_under_new_name(void) {
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        snprintf(file.name, sizeof file.name, ".hufflane-%ld-%lx", (long)getpid(),
                 (unsigned long)now.tv_nsec + (unsigned)attempt);
        int fd = openat(file.folder, file.name, O_RDWR | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
        if (fd >= 0 || errno != EEXIST) {
            return fd;
        }
    }
    return -1;
}

int temporary_create(const char *target) {
    if (!open_folder_of(target)) {
        return -1;
    }
    /* No signal may come between making the file and noting that it exists. */
    sigset_t all, previous;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous);
    int fd = create_under_new_name();
    file.exists = fd >= 0;
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    return fd;
}

static bool rename_over_target(void) {
    return renameat(file.folder, file.name, file.folder, file.target_name) == 0;
}

static bool rename_unless_taken(void) {
#ifdef RENAME_NOREPLACE
    if (renameat2(file.folder, file.name, file.folder, file.target_name, RENAME_NOREPLACE) == 0) {
        return true;
    }
#endif
    /* Not every file system can refuse in the same step. */
    struct stat taken;
    if (fstatat(file.folder, file.target_name, &taken, AT_SYMLINK_NOFOLLOW) == 0) {
        errno = EEXIST;
        return false;
    }
    return errno == ENOENT && rename_over_target();
}

bool temporary_commit(bool replace) {
    bool renamed = replace ? rename_over_target() : rename_unless_taken();
    file.exists = !renamed;
    return renamed;
}

bool temporary_sync_folder(void) {
    /* EINVAL is how a file system says that its folders need no sync. */
    return sync_to_disk(file.folder) || errno == EINVAL;
}

void temporary_finish(void) {
    if (file.exists) {
        unlinkat(file.folder, file.name, 0);
        file.exists = false;
    }
    if (file.folder >= 0) {
        close(file.folder);
        file.folder = -1;
    }
}
