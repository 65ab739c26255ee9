#include "bench/library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

/* ISO C has no cast from an object pointer to a function pointer, so the address is copied. */
static bool find(void *function, void *handle, const char *name) {
    void *address = dlsym(handle, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

bool bench_library_load(bench_library *library, const char *path) {
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    *library = (bench_library){NULL, NULL, NULL, NULL};
    if (handle == NULL) {
        (void)fprintf(stderr, "%s\n", dlerror());
        return false;
    }
    /* A peer comes first, since it may itself be linked to libhufflane. */
    const bool found = find(&library->peer_encode, handle, "hufflane_peer_encode")
                           ? find(&library->peer_decode, handle, "hufflane_peer_decode")
                           : find(&library->compress, handle, "hfl_compress") &&
                                 find(&library->decompress, handle, "hfl_decompress");
    if (!found) {
        (void)fprintf(stderr, "%s: it lacks the functions of bench/hufflane_peer.h\n", path);
    }
    return found;
}

size_t bench_library_encode(const bench_library *library, void *dst, size_t capacity, const void *src,
                            size_t size, const hfl_options *options) {
    size_t coded_size = 0;
    if (library->compress != NULL) {
        return library->compress(dst, capacity, &coded_size, src, size, options) == HFL_OK ? coded_size : 0;
    }
    coded_size = library->peer_encode(dst, capacity, src, size, options->level);
    return coded_size <= capacity ? coded_size : 0;
}

hfl_status bench_library_decode(const bench_library *library, void *dst, size_t size, const void *src,
                                size_t coded_size) {
    if (library->decompress == NULL) {
        return library->peer_decode(dst, size, src, coded_size) ? HFL_OK : HFL_ERROR_CORRUPT;
    }
    size_t written = 0;
    const hfl_status status = library->decompress(dst, size, &written, src, coded_size);
    return status == HFL_OK && written != size ? HFL_ERROR_TRUNCATED : status;
}
