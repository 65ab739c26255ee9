/* What a shared library exports so that `scripts/bench --peer` and `scripts/compare` can measure its coder.
 * example_peer.c is a whole one.
 *
 * Calls come one at a time from one thread, so contexts may be kept in static variables. The same input must
 * give the same output. */
#ifndef HUFFLANE_PEER_H
#define HUFFLANE_PEER_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Returns the size of the output, or 0 on failure. `size` is from 1 byte to 1 GiB, and `capacity` is at least
 * a quarter and 256 KiB more. `level` is 0 unless the user has named one. */
size_t hufflane_peer_encode(void *dst, size_t capacity, const void *src, size_t size, int level);

/* Writes exactly the `size` bytes that were encoded. */
bool hufflane_peer_decode(void *dst, size_t size, const void *src, size_t coded_size);

#ifdef __cplusplus
}
#endif

#endif
