/* Decompression between buffers of any size. Data is copied only when a buffer is too small for a record. */
#include "frame/arguments.h"
#include "frame/decoder.h"

/* Decodes the whole records of `src` that fit `*output`, and returns the bytes that they took. */
static size_t decode_span(hfl_decoder *decoder, hfl_span src, hfl_output *output) {
    const uint64_t start = decoder->walk.position;
    hfl_decode_task task = {
        .input = hfl_input_in_memory(src.bytes, src.size, start), .output = *output, .piecemeal = true};
    decoder->stream.failure = hfl_decode_records(decoder, &task);
    *output = task.output;
    return decoder->stream.failure == HFL_OK ? (size_t)(decoder->walk.position - start) : 0;
}

static size_t decode_to_caller(hfl_decoder *decoder, hfl_span src, hfl_buffers *buffers) {
    hfl_output output = hfl_output_in_memory(buffers->dst, buffers->dst_capacity);
    const size_t taken = decode_span(decoder, src, &output);
    buffers->dst = output.at;
    buffers->dst_capacity = output.room;
    return taken;
}

static bool reserve(hfl_decoder *decoder, hfl_scratch *scratch, size_t size, size_t keep) {
    decoder->stream.failure = hfl_scratch_reserve(scratch, &decoder->settings.allocator, size, keep);
    if (decoder->stream.failure != HFL_OK) {
        decoder->error_offset = decoder->walk.position;
    }
    return decoder->stream.failure == HFL_OK;
}

/* Returns true once the first `size` bytes of the next record are gathered. */
static bool gather(hfl_decoder *decoder, hfl_buffers *buffers, size_t size) {
    hfl_decode_stream_state *stream = &decoder->stream;
    hfl_scratch *record = &decoder->workers[0].input;
    if (stream->gathered < size && reserve(decoder, record, size, stream->gathered)) {
        stream->gathered +=
            hfl_buffers_take(buffers, record->bytes + stream->gathered, size - stream->gathered);
    }
    return stream->gathered >= size;
}

static hfl_span gathered_bytes(const hfl_decoder *decoder) {
    return (hfl_span){decoder->workers[0].input.bytes, decoder->stream.gathered};
}

static void decode_gathered(hfl_decoder *decoder, hfl_buffers *buffers, size_t content_size) {
    hfl_scratch *content = &decoder->workers[0].output;
    if (content_size <= buffers->dst_capacity) {
        decode_to_caller(decoder, gathered_bytes(decoder), buffers);
    } else if (reserve(decoder, content, content_size, 0)) {
        hfl_output output = hfl_output_in_memory(content->bytes, content_size);
        decode_span(decoder, gathered_bytes(decoder), &output);
        decoder->stream.pending = (hfl_span){content->bytes, content_size - output.room};
    }
    decoder->stream.gathered = 0;
}

/* Returns false when the input has run out, or something failed. */
static bool advance(hfl_decoder *decoder, hfl_buffers *buffers) {
    hfl_decode_stream_state *stream = &decoder->stream;
    if (stream->gathered == 0) {
        hfl_buffers_skip(buffers,
                         decode_to_caller(decoder, (hfl_span){buffers->src, buffers->src_size}, buffers));
    }
    if (stream->failure != HFL_OK || buffers->src_size == 0 || !gather(decoder, buffers, HFL_HEADER_SIZE)) {
        return false;
    }
    hfl_record record;
    stream->failure = hfl_walk_inspect(&decoder->walk, &record, gathered_bytes(decoder));
    if (stream->failure != HFL_OK) {
        decoder->error_offset = decoder->walk.position;
        return false;
    }
    if (!gather(decoder, buffers, hfl_record_size(&record))) {
        return false;
    }
    decode_gathered(decoder, buffers, record.content_size);
    return stream->failure == HFL_OK;
}

/* What is gathered is less than a record, so this only asks whether the archive may end here. */
static void finish(hfl_decoder *decoder) {
    const hfl_span rest = gathered_bytes(decoder);
    hfl_decode_task task = {.input = hfl_input_in_memory(rest.bytes, rest.size, decoder->walk.position)};
    decoder->stream.failure = hfl_decode_records(decoder, &task);
    decoder->stream.begun = decoder->stream.failure != HFL_OK;
}

hfl_status hfl_decode_stream(hfl_decoder *decoder, hfl_buffers *buffers, hfl_step step, bool *done) {
    if (decoder == NULL || done == NULL || !hfl_step_is_valid(buffers, step)) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_decode_stream_state *stream = &decoder->stream;
    if (!stream->begun) {
        hfl_decoder_reset(decoder);
        stream->begun = true;
    }
    bool going = stream->failure == HFL_OK;
    while (going && hfl_buffers_drain(buffers, &stream->pending)) {
        going = advance(decoder, buffers);
    }
    if (!going && stream->failure == HFL_OK && step == HFL_FINISH) {
        finish(decoder);
    }
    *done = !going && stream->failure == HFL_OK;
    return stream->failure;
}
