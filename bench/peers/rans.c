/* htscodecs' order-0 rANS with 32 states, the variant that has vector kernels. */
#include "bench/codec.h"

#include <htscodecs/rANS_static4x16.h>

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    (void)coder;
    unsigned coded_size = (unsigned)capacity;
    return rans_compress_to_4x16((uint8_t *)src, (unsigned)size, dst, &coded_size, RANS_ORDER_X32) != NULL
               ? coded_size
               : 0;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    (void)coder;
    unsigned decoded_size = (unsigned)size;
    return rans_uncompress_to_4x16((uint8_t *)src, (unsigned)coded_size, dst, &decoded_size) != NULL &&
           decoded_size == size;
}

const bench_codec bench_rans = {.name = "rans", .encode = encode, .decode = decode};
