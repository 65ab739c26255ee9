/* Extended attributes, on Linux and macOS. A POSIX ACL is left to rights.h. */
#ifndef CLI_OUTPUT_EXTENDED_H
#define CLI_OUTPUT_EXTENDED_H

#include <stdbool.h>

/* Copies those that the system lets us. */
void extended_copy(int to, int from);

/* Tells whether `to` has all that `from` has, with the same values. */
bool extended_are_kept(int to, int from);

#endif
