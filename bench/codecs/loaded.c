/* Peers that the user has built. Each goes by the name of its file. */
#include "bench/codec.h"
#include "bench/options.h"

#include <stdio.h>
#include <string.h>

enum {
    LOADED_MAX = 16
};

static struct {
    const char *name;
    bench_library library;
} loaded[LOADED_MAX];
static size_t loaded_count;

bool bench_load_peer(const char *path) {
    if (loaded_count == LOADED_MAX) {
        (void)fprintf(stderr, "%s: there is room for %d peers\n", path, LOADED_MAX);
        return false;
    }
    const char *slash = strrchr(path, '/');
    loaded[loaded_count].name = slash != NULL ? slash + 1 : path;
    const bool is_loaded = bench_library_load(&loaded[loaded_count].library, path);
    loaded_count += is_loaded;
    return is_loaded;
}

bench_library *bench_loaded_peer(const char *name) {
    for (size_t i = 0; i < loaded_count; i++) {
        if (strcmp(loaded[i].name, name) == 0) {
            return &loaded[i].library;
        }
    }
    return NULL;
}

static bool open_loaded(bench_coder *coder) {
    coder->state = bench_loaded_peer(coder->spec->codec);
    return true;
}

/* A build of libhufflane can be a peer too, and then picks its own kernel set. */
static void resume(bench_coder *coder) {
    (void)coder;
    unsetenv("HUFFLANE_KERNEL");
}

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    hfl_options options = bench_options(coder->spec);
    options.kernel = NULL;
    return bench_library_encode(coder->state, dst, capacity, src, size, &options);
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    return bench_library_decode(coder->state, dst, size, src, coded_size) == HFL_OK;
}

const bench_codec bench_loaded = {
    .name = "loaded", .open = open_loaded, .resume = resume, .encode = encode, .decode = decode};
