/* XXH3 for one kernel set. xxHash is inlined, so it takes the vector width of the file that includes this
 * and adds no symbol that could clash with another copy. */
#ifndef HFL_KERNELS_COMMON_HASH_H
#define HFL_KERNELS_COMMON_HASH_H

/* A chunk outgrows the second-level cache, and xxHash's own distance is too short for the third. */
#define XXH_PREFETCH_DIST 1536
#define XXH_INLINE_ALL
#include <xxhash.h>

static uint64_t hfl_xxh3(const void *src, size_t size) {
    return XXH3_64bits(src, size);
}

#endif
