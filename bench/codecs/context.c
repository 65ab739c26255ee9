/* Frames and bare blocks through reused contexts. */
#include "bench/codec.h"
#include "bench/options.h"

typedef struct {
    hfl_encoder *encoder;
    hfl_decoder *decoder;
} contexts;

static hfl_options options_of(const bench_coder *coder) {
    hfl_options options = bench_options(coder->spec);
    const size_t window_log = coder->spec->window_log;
    options.window = options.max_window = window_log != 0 ? UINT64_C(1) << window_log % 64 : 0;
    options.reference = coder->data->reference;
    options.reference_size = coder->data->reference_size;
    return options;
}

static bool open_contexts(bench_coder *coder) {
    const hfl_options options = options_of(coder);
    contexts *own = coder->state = calloc(1, sizeof *own);
    return own != NULL && hfl_encoder_create(&own->encoder, &options) == HFL_OK &&
           hfl_decoder_create(&own->decoder, &options) == HFL_OK;
}

static void close_contexts(bench_coder *coder) {
    contexts *own = coder->state;
    if (own != NULL) {
        hfl_encoder_free(own->encoder);
        hfl_decoder_free(own->decoder);
        free(own);
    }
}

/* A context reads its reference only once. That is part of making or applying a patch, so each gets a new
 * one. */
static size_t encode_frame(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src,
                           size_t size) {
    contexts *own = coder->state;
    if (coder->data->reference != NULL) {
        const hfl_options options = options_of(coder);
        hfl_encoder_free(own->encoder);
        hfl_encoder_create(&own->encoder, &options);
    }
    size_t coded_size = 0;
    return hfl_encode(own->encoder, dst, capacity, &coded_size, src, size) == HFL_OK ? coded_size : 0;
}

static bool decode_frame(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src,
                         size_t coded_size) {
    contexts *own = coder->state;
    if (coder->data->reference != NULL) {
        const hfl_options options = options_of(coder);
        hfl_decoder_free(own->decoder);
        hfl_decoder_create(&own->decoder, &options);
    }
    size_t decoded_size = 0;
    return hfl_decode(own->decoder, dst, size, &decoded_size, src, coded_size) == HFL_OK &&
           decoded_size == size;
}

static size_t encode_block(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src,
                           size_t size) {
    const contexts *own = coder->state;
    size_t coded_size = 0;
    return hfl_block_encode(own->encoder, dst, capacity, &coded_size, src, size) == HFL_OK ? coded_size : 0;
}

static bool decode_block(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src,
                         size_t coded_size) {
    const contexts *own = coder->state;
    return hfl_block_decode(own->decoder, dst, size, src, coded_size) == HFL_OK;
}

const bench_codec bench_context = {.name = "context",
                                   .reaches_far = true,
                                   .open = open_contexts,
                                   .close = close_contexts,
                                   .encode = encode_frame,
                                   .decode = decode_frame};

const bench_codec bench_block = {.name = "block",
                                 .piece_max = HFL_BLOCK_SIZE_MAX,
                                 .open = open_contexts,
                                 .close = close_contexts,
                                 .encode = encode_block,
                                 .decode = decode_block};
