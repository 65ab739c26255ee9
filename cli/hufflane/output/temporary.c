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

#include "hufflane/paths.h"
#include "hufflane/system.h"

#define NAME_ATTEMPTS 100

/* How to open a drop box: a folder that can be written but not read. */
#if defined(O_PATH)
#define WITHOUT_READING O_PATH
#elif defined(O_SEARCH)
#define WITHOUT_READING O_SEARCH
#else
#define WITHOUT_READING O_RDONLY
#endif

static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM,
                                    SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

/* Names are relative to the folder, and the temporary one is short, so the longest target still works. */
static struct {
    int folder;
    char name[48];
    const char *target_name;
    volatile sig_atomic_t exists, target_is_partial;
    int inside;  /* some file in the folder, if the folder itself cannot be read and so cannot be synced */
    int unnamed; /* reads a file that was made without a name, and keeps it alive once its writer is closed */
} file = {.folder = -1, .inside = -1, .unnamed = -1};

static void remove_unfinished(void) {
    if (file.exists) {
        unlinkat(file.folder, file.name, 0);
    }
    if (file.target_is_partial) {
        unlinkat(file.folder, file.target_name, 0);
    }
    file.exists = file.target_is_partial = false;
}

static void remove_file_and_die(int signal_number) {
    remove_unfinished();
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

static int open_folder_of(const char *target, int access) {
    char *path = path_folder(target);
    int folder = path ? open(path, access | O_DIRECTORY) : -1;
    free(path);
    return folder;
}

/* The two ways to put a name in the folder. Both return -1 on failure. */
typedef int name_maker(const char *name);

static int create_file(const char *name) {
    return openat(file.folder, name, O_RDWR | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
}

static int link_unnamed_file(const char *name) {
    return linkat(AT_FDCWD, path_of_descriptor(file.unnamed).text, file.folder, name, AT_SYMLINK_FOLLOW);
}

/* No signal may come between making a name and noting that it exists. */
static int make_and_note(name_maker *make, const char *name, volatile sig_atomic_t *exists) {
    sigset_t all, previous;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous);
    int result = make(name);
    *exists = result >= 0;
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    return result;
}

static int make_temporary_name(name_maker *make) {
    for (unsigned attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        snprintf(file.name, sizeof file.name, ".hufflane-%ld-%lx", (long)getpid(),
                 (unsigned long)now.tv_nsec + attempt);
        int result = make_and_note(make, file.name, &file.exists);
        if (result >= 0 || errno != EEXIST) {
            return result;
        }
    }
    return -1;
}

/* Such a file can get a name only through /proc, so opening it there proves that it will. */
static int create_in_folder(void) {
#ifdef O_TMPFILE
    int fd = openat(file.folder, ".", O_RDWR | O_TMPFILE, S_IRUSR | S_IWUSR);
    if (fd >= 0) {
        file.unnamed = open(path_of_descriptor(fd).text, O_RDONLY);
        if (file.unnamed >= 0) {
            return fd;
        }
        close(fd);
    }
#endif
    return make_temporary_name(create_file);
}

int temporary_create(const char *target) {
    file.target_name = path_name(target);
    file.folder = open_folder_of(target, O_RDONLY);
    bool is_drop_box = file.folder < 0 && errno == EACCES;
    if (is_drop_box) {
        file.folder = open_folder_of(target, WITHOUT_READING);
    }
    int fd = file.folder >= 0 ? create_in_folder() : -1;
    if (is_drop_box && fd >= 0) {
        file.inside = dup(fd);
    }
    return fd;
}

int temporary_create_in_place(void) {
    if (file.folder < 0) {
        errno = EACCES;
        return -1;
    }
    return make_and_note(create_file, file.target_name, &file.target_is_partial);
}

int temporary_reopen(void) {
    return file.unnamed >= 0 ? dup(file.unnamed) : openat(file.folder, file.name, O_RDONLY | O_NOFOLLOW);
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
    /* A link cannot replace a file, so an unnamed one has a temporary name for a moment. */
    if (file.unnamed >= 0 && make_temporary_name(link_unnamed_file) != 0) {
        return false;
    }
    bool renamed = replace ? rename_over_target() : rename_unless_taken();
    file.exists = !renamed;
    return renamed;
}

void temporary_keep_target(void) {
    file.target_is_partial = false;
    remove_unfinished();
}

bool temporary_sync_name(void) {
    /* A file that was synced without a name has yet to store that it now has one. */
    return (file.unnamed < 0 || sync_to_disk(file.unnamed)) && sync_folder(file.folder, ".", file.inside);
}

void temporary_finish(void) {
    remove_unfinished();
    release_descriptor(&file.unnamed);
    release_descriptor(&file.inside);
    release_descriptor(&file.folder);
}
