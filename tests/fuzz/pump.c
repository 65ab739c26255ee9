#include "fuzz/pump.h"

#include "fuzz/contexts.h"

/* One of the two is NULL. */
typedef struct {
    hfl_encoder *encoder;
    hfl_decoder *decoder;
    size_t offset; /* of the piece in the stream */
} stream_coder;

buffer_sizes choose_buffer_sizes(fuzz_input *input, size_t size) {
    buffer_sizes sizes = {.random = choose_random(input)};
    sizes.src_size_max = 1 + size / 128 + choose_size(input, 22) % (2 * size + 1);
    sizes.dst_size_max = 1 + size / 128 + choose_size(input, 22) % (2 * size + (32 << 10));
    return sizes;
}

static hfl_status call(stream_coder coder, hfl_buffers *buffers, hfl_step step, bool *done) {
    return coder.encoder != NULL ? hfl_encode_stream(coder.encoder, buffers, step, done)
                                 : hfl_decode_stream(coder.decoder, buffers, step, done);
}

static void pump_piece(stream_coder coder, hfl_buffers buffers, hfl_step step, buffer_sizes *sizes,
                       outcome *result) {
    const size_t end = coder.offset + buffers.src_size;
    for (bool done = false; !done && result->status == HFL_OK;) {
        const size_t src_size = buffers.src_size;
        const size_t capacity = corpus_random_below(&sizes->random, sizes->dst_size_max + 1);
        uint8_t *dst = fenced_output(capacity);
        buffers.dst = dst;
        buffers.dst_capacity = capacity;
        settle(result, call(coder, &buffers, step, &done), coder.decoder);

        const size_t written = capacity - buffers.dst_capacity;
        REQUIRE(buffers.dst == dst + written && written <= OUTPUT_SIZE_MAX - result->size);
        REQUIRE(done ? buffers.src_size == 0 : buffers.src_size <= src_size);
        REQUIRE(done || result->status != HFL_OK || written == capacity);
        REQUIRE(result->status == HFL_OK ||
                end - buffers.src_size == hfl_max((size_t)result->error_offset, end - src_size));
        memcpy(result->bytes + result->size, dst, written);
        result->size += written;
    }
}

static outcome pump(stream_coder coder, const uint8_t *src, size_t src_size, buffer_sizes sizes) {
    outcome result = empty_outcome(OUTCOME_ACTUAL);
    for (hfl_step step = HFL_CONTINUE; step != HFL_FINISH && result.status == HFL_OK;) {
        const size_t wanted = corpus_random_below(&sizes.random, sizes.src_size_max + 1);
        const size_t size = hfl_min(wanted, src_size);
        step = wanted > src_size ? HFL_FINISH : HFL_CONTINUE;
        pump_piece(coder, (hfl_buffers){fenced_input(src, size), size, NULL, 0}, step, &sizes, &result);
        coder.offset += size;
        src += size;
        src_size -= size;
    }
    return result;
}

outcome pump_encoder(hfl_encoder *encoder, const uint8_t *src, size_t src_size, buffer_sizes sizes) {
    return pump((stream_coder){.encoder = encoder}, src, src_size, sizes);
}

outcome pump_decoder(hfl_decoder *decoder, const uint8_t *src, size_t src_size, buffer_sizes sizes) {
    return pump((stream_coder){.decoder = decoder}, src, src_size, sizes);
}
