/* libdeflate: raw deflate with no checksum, at its fastest level unless told otherwise. */
#include "bench/codec.h"

#include <libdeflate.h>
#include <stdlib.h>

typedef struct {
    struct libdeflate_compressor *compressor;
    struct libdeflate_decompressor *decompressor;
} contexts;

static bool open_contexts(bench_coder *coder) {
    contexts *own = coder->state = malloc(sizeof *own);
    if (own == NULL) {
        return false;
    }
    *own = (contexts){libdeflate_alloc_compressor(bench_level(coder, 1)), libdeflate_alloc_decompressor()};
    return own->compressor != NULL && own->decompressor != NULL;
}

static void close_contexts(bench_coder *coder) {
    contexts *own = coder->state;
    if (own != NULL) {
        libdeflate_free_compressor(own->compressor);
        libdeflate_free_decompressor(own->decompressor);
        free(own);
    }
}

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    const contexts *own = coder->state;
    return libdeflate_deflate_compress(own->compressor, src, size, dst, capacity);
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    const contexts *own = coder->state;
    return libdeflate_deflate_decompress(own->decompressor, src, coded_size, dst, size, NULL) ==
           LIBDEFLATE_SUCCESS;
}

const bench_codec bench_libdeflate = {
    .name = "libdeflate", .open = open_contexts, .close = close_contexts, .encode = encode, .decode = decode};
