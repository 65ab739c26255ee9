/* Compression between buffers of any size. Data is copied only when a buffer is too small for a chunk. */
#include "frame/arguments.h"
#include "frame/encoder.h"

/* Codes straight into the caller's buffer if the worst case fits there, else into the pending bytes.
 * Returns how much of `content` it took. */
static size_t encode_span(hfl_encoder *encoder, hfl_buffers *buffers, hfl_span content, hfl_step step) {
    hfl_encode_stream_state *stream = &encoder->stream;
    const size_t worst = hfl_encoded_size_max(&encoder->settings, content.size);
    const bool direct = buffers->dst_capacity >= worst;
    uint8_t *start = direct ? buffers->dst : encoder->workers[0].output;
    hfl_encode_task task = {
        .input.memory = content, .output = hfl_output_in_memory(start, worst), .step = step};
    stream->failure = hfl_encode_chunks(encoder, &task);
    stream->ended = step == HFL_FINISH;
    if (direct) {
        buffers->dst = task.output.at;
        buffers->dst_capacity -= worst - task.output.room;
    } else {
        stream->pending = (hfl_span){start, worst - task.output.room};
    }
    return (size_t)task.taken;
}

/* The input to code at once: as many chunks as surely fit the output, but at least one. */
static size_t batch_size(const hfl_settings *settings, const hfl_buffers *buffers) {
    const size_t fitting = buffers->dst_capacity / hfl_encoded_size_max(settings, settings->chunk_size);
    return hfl_min(buffers->src_size, hfl_max(fitting, 1) * settings->chunk_size);
}

/* Codes a chunk from the start of a full input buffer, whose last `fresh` bytes came from `buffers`. What
 * lies beyond the cut goes back there if it can, so that the next chunks need no copy. */
static void encode_full_buffer(hfl_encoder *encoder, hfl_buffers *buffers, size_t fresh) {
    hfl_encode_stream_state *stream = &encoder->stream;
    uint8_t *chunk = encoder->workers[0].input;
    const size_t taken = encode_span(encoder, buffers, (hfl_span){chunk, stream->gathered}, HFL_CONTINUE);
    stream->gathered -= taken;
    if (stream->gathered <= fresh) {
        hfl_buffers_give_back(buffers, stream->gathered);
        stream->gathered = 0;
    }
    memmove(chunk, chunk + taken, stream->gathered);
}

/* Returns false when `step` asks for nothing more. */
static bool advance(hfl_encoder *encoder, hfl_buffers *buffers, hfl_step step) {
    hfl_encode_stream_state *stream = &encoder->stream;
    const size_t chunk_size = encoder->settings.chunk_size;
    if (stream->gathered == 0 && buffers->src_size >= chunk_size) {
        const hfl_span batch = {buffers->src, batch_size(&encoder->settings, buffers)};
        hfl_buffers_skip(buffers, encode_span(encoder, buffers, batch, HFL_CONTINUE));
        return true;
    }
    uint8_t *chunk = encoder->workers[0].input;
    const size_t fresh = hfl_buffers_take(buffers, chunk + stream->gathered, chunk_size - stream->gathered);
    stream->gathered += fresh;
    if (stream->gathered == chunk_size) {
        encode_full_buffer(encoder, buffers, fresh);
        return true;
    }
    const bool is_due = step == HFL_FINISH || (step == HFL_FLUSH && stream->gathered != 0);
    if (is_due) {
        stream->gathered -= encode_span(encoder, buffers, (hfl_span){chunk, stream->gathered}, step);
    }
    return is_due;
}

hfl_status hfl_encode_stream(hfl_encoder *encoder, hfl_buffers *buffers, hfl_step step, bool *done) {
    if (encoder == NULL || done == NULL || !hfl_step_is_valid(&encoder->settings, buffers, step)) {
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
