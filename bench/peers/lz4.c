/* LZ4 blocks: no frame and no checksum. */
#include "bench/codec.h"

#include <lz4.h>

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    (void)coder;
    return (size_t)LZ4_compress_default((const char *)src, (char *)dst, (int)size, (int)capacity);
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    (void)coder;
    return LZ4_decompress_safe((const char *)src, (char *)dst, (int)coded_size, (int)size) == (int)size;
}

const bench_codec bench_lz4 = {.name = "lz4", .encode = encode, .decode = decode};
