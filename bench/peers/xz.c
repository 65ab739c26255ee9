/* liblzma as the program xz calls it, with its CRC-64, at level 6 unless told otherwise. */
#include "bench/codec.h"

#include <lzma.h>

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    size_t coded_size = 0;
    const lzma_ret status = lzma_easy_buffer_encode((uint32_t)bench_level(coder, 6), LZMA_CHECK_CRC64, NULL,
                                                    src, size, dst, &coded_size, capacity);
    return status == LZMA_OK ? coded_size : 0;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    (void)coder;
    uint64_t memory_limit = UINT64_MAX;
    size_t read = 0;
    size_t written = 0;
    return lzma_stream_buffer_decode(&memory_limit, 0, NULL, src, &read, coded_size, dst, &written, size) ==
               LZMA_OK &&
           written == size;
}

const bench_codec bench_xz = {.name = "xz", .encode = encode, .decode = decode};
