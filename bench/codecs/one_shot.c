/* hfl_compress and hfl_decompress: checksums, and the setting up of each call, included. */
#include "bench/codec.h"
#include "bench/options.h"

static void resume(bench_coder *coder) {
    bench_force_kernel(coder->spec);
}

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    const hfl_options options = bench_options(coder->spec);
    size_t coded_size = 0;
    return hfl_compress(dst, capacity, &coded_size, src, size, &options) == HFL_OK ? coded_size : 0;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    (void)coder;
    size_t decoded_size = 0;
    return hfl_decompress(dst, size, &decoded_size, src, coded_size) == HFL_OK && decoded_size == size;
}

static bool histogram(bench_coder *coder, uint64_t *counts, const uint8_t *src, size_t size) {
    const hfl_options options = bench_options(coder->spec);
    return hfl_histogram(counts, src, size, &options) == HFL_OK;
}

const bench_codec bench_one_shot = {
    .name = "one-shot", .resume = resume, .encode = encode, .decode = decode, .histogram = histogram};
