/* Small services of the operating system, without their traps. */
#ifndef CLI_HUFFLANE_SYSTEM_H
#define CLI_HUFFLANE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>
#include <sys/types.h>

/* These three wait out interruptions and descriptors that were left non-blocking. Failures set errno. */
ssize_t read_some(int fd, void *dst, size_t capacity);
ssize_t read_some_at(int fd, void *dst, size_t capacity, uint64_t offset);
bool write_all(int fd, const void *src, size_t size);

/* Closes `*fd` unless it is -1, and sets it to that. */
void release_descriptor(int *fd);

/* Makes a file or folder survive a power cut. A failure sets errno. */
bool sync_to_disk(int fd);

/* The same for the names in a folder, whose path starts from `base`. One that cannot be read cannot be synced
 * alone, so then all of its file system is, through `inside`: any descriptor on it. */
bool sync_folder(int base, const char *path, int inside);

/* False if a read would still block after that long. */
bool wait_for_input(int fd, double seconds);

/* Tells whether `fd` writes to a pipe or socket whose other end is closed. */
bool has_lost_reader(int fd);

/* Lets a pipe hold a whole chunk, so that its two ends take turns less often. */
void widen_pipe(int fd);

/* Fills any of descriptors 0 to 2 that is closed, so that no file gets its number and with it our messages.
 */
bool reserve_standard_descriptors(void);

bool is_same_file(const struct stat *a, const struct stat *b);

/* Which of descriptors 0 to 2 is open on this file; -1 if none. */
int standard_descriptor_of(const struct stat *file);

/* Tells whether this is what fills a closed one, reached perhaps by a name such as /dev/stdin. */
bool stands_for_closed_descriptor(const struct stat *file);

typedef struct {
    char text[32];
} descriptor_path;

/* A name by which Linux opens the file again, even if it has no other. It fails on other systems. */
descriptor_path path_of_descriptor(int fd);

double monotonic_seconds(void);

#endif
