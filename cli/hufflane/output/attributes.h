/* The owner, mode and times of a finished output file. Failures set errno. */
#ifndef CLI_OUTPUT_ATTRIBUTES_H
#define CLI_OUTPUT_ATTRIBUTES_H

#include <stdbool.h>
#include <sys/stat.h>

/* Being refused the owner or the group is no failure, but narrows the mode so that nobody gains access. */
bool attributes_copy(int fd, const struct stat *source, bool with_times);

/* The mode that the shell's > would give. */
bool attributes_set_default(int fd);

#endif
