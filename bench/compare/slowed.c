/* A planted regression, to show what scripts/compare makes of one: the library named in HUFFLANE_SLOWED, with
 * every call stretched. Each process draws its loss of speed from the two percentages in HUFFLANE_SLOWDOWN.
 */
#define HFL_UNWRAPPED
#include "bench/clock.h"
#include "bench/library.h"
#include "corpus/random.h"

#include <stdlib.h>
#include <unistd.h>

static bench_library original;
static double relative_speed;

__attribute__((constructor)) static void load_original(void) {
    const char *path = getenv("HUFFLANE_SLOWED");
    char *range = getenv("HUFFLANE_SLOWDOWN");
    if (path == NULL || range == NULL || !bench_library_load(&original, path)) {
        abort();
    }
    const double least = strtod(range, &range);
    const double most = strtod(range, NULL);
    const double draw = (double)corpus_random_next(&(corpus_random){(uint64_t)getpid()}) / (double)UINT64_MAX;
    relative_speed = 1 - (least + (most - least) * draw) / 100;
}

static double now(void) {
    return bench_time(BENCH_THREAD_CLOCK);
}

static hfl_status linger(double start, hfl_status status) {
    const double end = start + (now() - start) / relative_speed;
    while (now() < end) {
    }
    return status;
}

hfl_status hfl_compress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src, size_t src_size,
                        const hfl_options *options) {
    const double start = now();
    return linger(start, original.compress(dst, dst_capacity, dst_size, src, src_size, options));
}

hfl_status hfl_decompress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                          size_t src_size) {
    const double start = now();
    return linger(start, original.decompress(dst, dst_capacity, dst_size, src, src_size));
}
