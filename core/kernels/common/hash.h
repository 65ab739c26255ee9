/* XXH3 for one kernel set. xxHash is inlined, so it takes the vector width of the file that includes this
 * and adds no symbol that could clash with another copy. */
#ifndef HFL_KERNELS_COMMON_HASH_H
#define HFL_KERNELS_COMMON_HASH_H

/* A chunk outgrows the second-level cache, and xxHash's own distance is too short for the third. */
#define XXH_PREFETCH_DIST 1536
#define XXH_INLINE_ALL
#include <xxhash.h>

#if XXH_VERSION_NUMBER < 800
#error                                                                                                       \
    "hufflane needs xxHash 0.8.0 or later: before it, XXH3 gave other values, so no other build would read the archives."
#endif

static uint64_t hfl_xxh3(const void *src, size_t size) {
    return XXH3_64bits(src, size);
}

#endif
