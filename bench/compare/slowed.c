/* A planted regression, to show that scripts/compare finds one: the library named in HUFFLANE_SLOWED,
 * with every call stretched to 90% of its speed. */
#include "bench/clock.h"
#include "bench/compare/library.h"

#include <stdlib.h>

static const double relative_speed = 0.9;

static bench_library original;

__attribute__((constructor)) static void load_original(void) {
    const char *path = getenv("HUFFLANE_SLOWED");
    if (path == NULL || !bench_library_load(&original, path)) {
        abort();
    }
}

static hfl_status linger(double start, hfl_status status) {
    const double end = start + (bench_now() - start) / relative_speed;
    while (bench_now() < end) {
    }
    return status;
}

hfl_status hfl_compress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src, size_t src_size,
                        const hfl_options *options) {
    const double start = bench_now();
    return linger(start, original.compress(dst, dst_capacity, dst_size, src, src_size, options));
}

hfl_status hfl_decompress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                          size_t src_size) {
    const double start = bench_now();
    return linger(start, original.decompress(dst, dst_capacity, dst_size, src, src_size));
}
