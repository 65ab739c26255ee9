/* libzstd with reused contexts and no checksum, at level 1 unless told otherwise. */
#include "bench/codec.h"

#include <stdlib.h>
#include <zstd.h>

typedef struct {
    ZSTD_CCtx *encoder;
    ZSTD_DCtx *decoder;
} contexts;

static bool open_contexts(bench_coder *coder) {
    contexts *own = coder->state = malloc(sizeof *own);
    if (own == NULL) {
        return false;
    }
    *own = (contexts){ZSTD_createCCtx(), ZSTD_createDCtx()};
    return own->encoder != NULL && own->decoder != NULL;
}

static void close_contexts(bench_coder *coder) {
    contexts *own = coder->state;
    if (own != NULL) {
        ZSTD_freeCCtx(own->encoder);
        ZSTD_freeDCtx(own->decoder);
        free(own);
    }
}

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    const contexts *own = coder->state;
    const size_t coded_size =
        ZSTD_compressCCtx(own->encoder, dst, capacity, src, size, bench_level(coder, 1));
    return ZSTD_isError(coded_size) ? 0 : coded_size;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    const contexts *own = coder->state;
    return ZSTD_decompressDCtx(own->decoder, dst, size, src, coded_size) == size;
}

const bench_codec bench_zstd = {
    .name = "zstd", .open = open_contexts, .close = close_contexts, .encode = encode, .decode = decode};
