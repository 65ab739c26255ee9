/* A build of libhufflane, loaded beside others. */
#ifndef BENCH_COMPARE_LIBRARY_H
#define BENCH_COMPARE_LIBRARY_H

#include "hufflane.h"

typedef struct {
    hfl_status (*compress)(void *dst, size_t dst_capacity, size_t *dst_size, const void *src, size_t src_size,
                           const hfl_options *options);
    hfl_status (*decompress)(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                             size_t src_size);
} bench_library;

/* Says on stderr why it fails. The library stays loaded. */
bool bench_library_load(bench_library *library, const char *path);

#endif
