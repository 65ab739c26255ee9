/* Records under one code, trained on the first tenth of the data. */
#include "bench/codec.h"

#include "hufflane.h"

static bool train(bench_coder *coder) {
    hfl_trained_code *code = NULL;
    const hfl_status status = hfl_trained_create(&code, coder->data->bytes, coder->data->size / 10, NULL);
    coder->state = code;
    return status == HFL_OK;
}

static void release(bench_coder *coder) {
    hfl_trained_free(coder->state);
}

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    size_t coded_size = 0;
    return hfl_trained_encode(coder->state, dst, capacity, &coded_size, src, size) == HFL_OK ? coded_size : 0;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    size_t decoded_size = 0;
    return hfl_trained_decode(coder->state, dst, size, &decoded_size, src, coded_size) == HFL_OK &&
           decoded_size == size;
}

const bench_codec bench_trained = {
    .name = "trained", .open = train, .close = release, .encode = encode, .decode = decode};
