/* The owner, mode, times and extended attributes of an output. Nobody gets access that the source, or the
 * default ACL of the output's folder, withholds. `fd` is the output and `path` its final name. Failures set
 * errno. */
#ifndef CLI_OUTPUT_ATTRIBUTES_H
#define CLI_OUTPUT_ATTRIBUTES_H

#include <stdbool.h>
#include <sys/stat.h>

typedef struct {
    int fd;
    struct stat status;
} attribute_source;

/* Being refused the owner or the group is no failure, but narrows the mode. Only a whole result gets the
 * times and the extended attributes. */
bool attributes_copy(int fd, const char *path, const attribute_source *source, bool is_whole);

/* Tells whether `fd` has every extended attribute of the source, and every entry of its ACL. */
bool attributes_are_all_kept(int fd, const attribute_source *source);

/* The mode that the shell's > or mkdir would give, narrowed to that of `source` unless it is NULL. */
bool attributes_set_default(int fd, const char *path, const attribute_source *source);

/* Tells whether a file, as it is, might be read by someone who cannot read the source. */
bool attributes_expose(const attribute_source *file, const attribute_source *source);

#endif
