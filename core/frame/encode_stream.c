/* Compression between buffers of any size. Data is copied only when a buffer is too small for a chunk. */
#include "frame/arguments.h"
#include "frame/encoder.h"

/* Codes straight into the caller's buffer if the worst case fits there, else into the pending bytes. */
static void encode_span(hfl_encoder *encoder, hfl_buffers *buffers, const uint8_t *content, size_t size,
                        bool finish) {
    hfl_encode_stream_state *stream = &encoder->stream;
    const size_t worst = hfl_encoded_size_max(size);
    const bool direct = buffers->dst_capacity >= worst;
    uint8_t *start = direct ? buffers->dst : encoder->workers[0].output;
    const hfl_input input = hfl_input_in_memory(content, size, 0);
    hfl_output output = hfl_output_in_memory(start, worst);
    stream->failure = hfl_encode_chunks(encoder, &input, &output, finish);
    stream->ended = finish;
    if (direct) {
        buffers->dst = output.at;
        buffers->dst_capacity -= worst - output.room;
    } else {
        stream->pending = (hfl_span){start, worst - output.room};
    }
}

/* The whole chunks of the input to code at once: as many as surely fit the output, but at least one. */
static size_t batch_size(const hfl_encoder *encoder, const hfl_buffers *buffers) {
    const size_t fitting = buffers->dst_capacity / hfl_encoded_size_max(encoder->chunk_size);
    return hfl_min(buffers->src_size / encoder->chunk_size, hfl_max(fitting, 1)) * encoder->chunk_size;
}

/* Returns false when `step` asks for nothing more. */
static bool advance(hfl_encoder *encoder, hfl_buffers *buffers, hfl_step step) {
    hfl_encode_stream_state *stream = &encoder->stream;
    const size_t batch = batch_size(encoder, buffers);
    if (stream->gathered == 0 && batch != 0) {
        encode_span(encoder, buffers, buffers->src, batch, false);
        hfl_buffers_skip(buffers, batch);
        return true;
    }
    uint8_t *chunk = encoder->workers[0].input;
    stream->gathered +=
        hfl_buffers_take(buffers, chunk + stream->gathered, encoder->chunk_size - stream->gathered);
    const bool is_full = stream->gathered == encoder->chunk_size;
    const bool is_due = is_full || step == HFL_FINISH || (step == HFL_FLUSH && stream->gathered != 0);
    if (is_due) {
        encode_span(encoder, buffers, chunk, stream->gathered, step == HFL_FINISH && !is_full);
        stream->gathered = 0;
    }
    return is_due;
}

hfl_status hfl_encode_stream(hfl_encoder *encoder, hfl_buffers *buffers, hfl_step step, bool *done) {
    if (encoder == NULL || done == NULL || !hfl_step_is_valid(buffers, step)) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_encode_stream_state *stream = &encoder->stream;
    *done = false;
    if (stream->ended && buffers->src_size != 0) {
        return HFL_ERROR_ARGUMENT;
    }
    while (!*done && stream->failure == HFL_OK && hfl_buffers_drain(buffers, &stream->pending)) {
        if (stream->ended) {
            hfl_encoder_reset(encoder);
            *done = true;
        } else {
            *done = !advance(encoder, buffers, step);
        }
    }
    return stream->failure;
}
