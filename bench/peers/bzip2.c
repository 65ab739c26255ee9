/* bzip2, at its default level of 9 unless told otherwise. */
#include "bench/codec.h"

#include <bzlib.h>

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    unsigned coded_size = (unsigned)capacity;
    const int status = BZ2_bzBuffToBuffCompress((char *)dst, &coded_size, (char *)src, (unsigned)size,
                                                bench_level(coder, 9), 0, 0);
    return status == BZ_OK ? coded_size : 0;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    (void)coder;
    unsigned decoded_size = (unsigned)size;
    const int status =
        BZ2_bzBuffToBuffDecompress((char *)dst, &decoded_size, (char *)src, (unsigned)coded_size, 0, 0);
    return status == BZ_OK && decoded_size == size;
}

const bench_codec bench_bzip2 = {.name = "bzip2", .encode = encode, .decode = decode};
