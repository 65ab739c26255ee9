#include "bench/compare/library.h"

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
    if (handle == NULL || !find(&library->compress, handle, "hfl_compress") ||
        !find(&library->decompress, handle, "hfl_decompress")) {
        (void)fprintf(stderr, "%s\n", dlerror());
        return false;
    }
    return true;
}
