/* Blosc: byte shuffle and zstd on one thread, told the width of the values, at level 1 unless told otherwise.
 */
#include "bench/codec.h"

#include <blosc.h>

enum {
    /* Left to itself, Blosc takes 32 KiB at level 1, and does not split so small a block into byte planes. */
    VALUES_IN_A_BLOCK = 1 << 17,
    THREADS = 1
};

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    const size_t width = coder->spec->width != 0 ? coder->spec->width : 1;
    const int coded_size =
        blosc_compress_ctx(bench_level(coder, 1), BLOSC_SHUFFLE, width, size, src, dst, capacity,
                           BLOSC_ZSTD_COMPNAME, width * VALUES_IN_A_BLOCK, THREADS);
    return coded_size > 0 ? (size_t)coded_size : 0;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    (void)coder;
    (void)coded_size;
    return blosc_decompress_ctx(src, dst, size, THREADS) == (int)size;
}

const bench_codec bench_blosc = {.name = "blosc", .encode = encode, .decode = decode};
