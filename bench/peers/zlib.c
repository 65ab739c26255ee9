/* zlib's Huffman-only strategy: raw deflate, no checksum, the largest blocks, reused streams. */
#include "bench/codec.h"

#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

typedef struct {
    z_stream deflater;
    z_stream inflater;
} streams;

static bool open_streams(bench_coder *coder) {
    streams *own = coder->state = calloc(1, sizeof *own);
    return own != NULL &&
           deflateInit2(&own->deflater, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, MAX_MEM_LEVEL,
                        Z_HUFFMAN_ONLY) == Z_OK &&
           inflateInit2(&own->inflater, -MAX_WBITS) == Z_OK;
}

static void close_streams(bench_coder *coder) {
    streams *own = coder->state;
    if (own != NULL) {
        deflateEnd(&own->deflater);
        inflateEnd(&own->inflater);
        free(own);
    }
}

/* Returns the size of the output, or 0 on failure. */
static size_t finish(z_stream *stream, int (*step)(z_stream *, int), uint8_t *dst, size_t capacity,
                     const uint8_t *src, size_t size) {
    stream->next_in = src;
    stream->avail_in = (uInt)size;
    stream->next_out = dst;
    stream->avail_out = (uInt)capacity;
    return step(stream, Z_FINISH) == Z_STREAM_END ? stream->total_out : 0;
}

static size_t encode(bench_coder *coder, uint8_t *dst, size_t capacity, const uint8_t *src, size_t size) {
    streams *own = coder->state;
    return deflateReset(&own->deflater) == Z_OK ? finish(&own->deflater, deflate, dst, capacity, src, size)
                                                : 0;
}

static bool decode(bench_coder *coder, uint8_t *dst, size_t size, const uint8_t *src, size_t coded_size) {
    streams *own = coder->state;
    return inflateReset(&own->inflater) == Z_OK &&
           finish(&own->inflater, inflate, dst, size, src, coded_size) == size;
}

const bench_codec bench_zlib = {
    .name = "zlib-huffman", .open = open_streams, .close = close_streams, .encode = encode, .decode = decode};
