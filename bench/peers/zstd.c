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
    if (own->encoder == NULL || own->decoder == NULL) {
        return false;
    }
    const int window_log = (int)coder->spec->window_log;
    ZSTD_CCtx_setParameter(own->encoder, ZSTD_c_compressionLevel, bench_level(coder, 1));
    ZSTD_CCtx_setParameter(own->encoder, ZSTD_c_enableLongDistanceMatching, window_log != 0);
    return !ZSTD_isError(ZSTD_CCtx_setParameter(own->encoder, ZSTD_c_windowLog, window_log));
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
    ZSTD_CCtx_refPrefix(own->encoder, coder->data->reference, coder->data->reference_size);
    const size_t coded_size = ZSTD_compress2(own->encoder, dst, capacity, src, size);
    return ZSTD_isError(coded_size) ? 0 : coded_size;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    const contexts *own = coder->state;
    if (coder->data->reference != NULL) {
        ZSTD_DCtx_refPrefix(own->decoder, coder->data->reference, coder->data->reference_size);
    }
    return ZSTD_decompressDCtx(own->decoder, dst, size, src, coded_size) == size;
}

const bench_codec bench_zstd = {.name = "zstd",
                                .reaches_far = true,
                                .open = open_contexts,
                                .close = close_contexts,
                                .encode = encode,
                                .decode = decode};
