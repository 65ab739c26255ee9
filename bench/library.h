/* A coder in a shared library: a build of libhufflane, or a peer as hufflane_peer.h describes it. */
#ifndef BENCH_LIBRARY_H
#define BENCH_LIBRARY_H

#include "hufflane.h"

/* Either the first two are NULL, or the last two. */
typedef struct {
    hfl_status (*compress)(void *dst, size_t dst_capacity, size_t *dst_size, const void *src, size_t src_size,
                           const hfl_options *options);
    hfl_status (*decompress)(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                             size_t src_size);
    size_t (*peer_encode)(void *dst, size_t capacity, const void *src, size_t size, int level);
    bool (*peer_decode)(void *dst, size_t size, const void *src, size_t coded_size);
} bench_library;

/* Says on stderr why it fails. The library stays loaded. */
bool bench_library_load(bench_library *library, const char *path);

/* Returns the coded size, or 0 on failure. A peer is told only the level. */
size_t bench_library_encode(const bench_library *library, void *dst, size_t capacity, const void *src,
                            size_t size, const hfl_options *options);

/* HFL_OK if exactly `size` bytes came out. */
hfl_status bench_library_decode(const bench_library *library, void *dst, size_t size, const void *src,
                                size_t coded_size);

#endif
