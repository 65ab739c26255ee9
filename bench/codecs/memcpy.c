/* The limit for any codec. */
#include "bench/codec.h"

#include <string.h>

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    (void)coder;
    if (size > capacity) {
        return 0;
    }
    memcpy(dst, src, size);
    return size;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    return encode(coder, dst, size, src, coded_size) == size;
}

const bench_codec bench_memcpy = {.name = "memcpy", .encode = encode, .decode = decode};
