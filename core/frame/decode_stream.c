/* Decompression between buffers of any size. Data is copied only when a buffer is too small for a record. */
#include "frame/arguments.h"
#include "frame/decode_records.h"
#include "frame/padding.h"

static bool fail(hfl_decoder *decoder, hfl_status status) {
    decoder->stream.failure = status;
    decoder->error_offset = decoder->walk.position;
    return false;
}

/* Decodes the whole records of `src` that fit `*output`, and returns the bytes that they took. */
static size_t decode_span(hfl_decoder *decoder, hfl_span src, hfl_output *output) {
    const uint64_t start = decoder->walk.position;
    hfl_decode_task task = {.input = hfl_input_in_memory(src.bytes, src.size, start),
                            .output = *output,
                            .piecemeal = true,
                            .one_frame = decoder->stream.one_frame};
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
    const hfl_status status = hfl_scratch_reserve(scratch, &decoder->heap, size, keep);
    return status == HFL_OK || fail(decoder, status);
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

static bool has_ended_its_frame(const hfl_decoder *decoder) {
    return decoder->stream.one_frame && hfl_walk_is_complete(&decoder->walk);
}

/* Takes all of the input as padding, or fails. */
static void skip_padding(hfl_decoder *decoder, hfl_buffers *buffers) {
    if (decoder->stream.zeros + buffers->src_size >= HFL_PADDED_BLOCK_MAX ||
        hfl_leading_zeros((hfl_span){buffers->src, buffers->src_size}) != buffers->src_size) {
        fail(decoder, HFL_ERROR_TRAILING_DATA);
    }
    decoder->stream.zeros += buffers->src_size;
    hfl_buffers_skip(buffers, buffers->src_size);
}

/* Returns false when the input has run out, the stream's one frame has ended, or something failed. */
static bool advance(hfl_decoder *decoder, hfl_buffers *buffers) {
    hfl_decode_stream_state *stream = &decoder->stream;
    if (stream->zeros != 0) {
        skip_padding(decoder, buffers);
        return false;
    }
    if (stream->gathered == 0 && !has_ended_its_frame(decoder)) {
        hfl_buffers_skip(buffers,
                         decode_to_caller(decoder, (hfl_span){buffers->src, buffers->src_size}, buffers));
    }
    if (stream->failure != HFL_OK || buffers->src_size == 0 || has_ended_its_frame(decoder) ||
        !gather(decoder, buffers, HFL_HEADER_SIZE)) {
        return false;
    }
    hfl_record record;
    hfl_status status = hfl_walk_inspect(&decoder->walk, &record, gathered_bytes(decoder));
    if (status == HFL_ERROR_TRAILING_DATA && decoder->settings.accepts_padding &&
        hfl_leading_zeros(gathered_bytes(decoder)) == HFL_HEADER_SIZE) {
        stream->zeros = HFL_HEADER_SIZE;
        return true;
    }
    status = status != HFL_OK ? status : hfl_decoder_admit(decoder, &record);
    if (status != HFL_OK) {
        return fail(decoder, status);
    }
    if (!gather(decoder, buffers, hfl_record_size(&record))) {
        return false;
    }
    decode_gathered(decoder, buffers, record.content_size);
    return stream->failure == HFL_OK;
}

/* What is gathered is less than a record, so this only asks whether the archive may end here. */
static void finish(hfl_decoder *decoder) {
    hfl_decode_stream_state *stream = &decoder->stream;
    if (stream->zeros == 0) {
        const hfl_span rest = gathered_bytes(decoder);
        hfl_decode_task task = {.input = hfl_input_in_memory(rest.bytes, rest.size, decoder->walk.position)};
        stream->failure = hfl_decode_records(decoder, &task);
    } else if (hfl_is_padding(stream->zeros, decoder->walk.position + stream->zeros)) {
        decoder->padding = stream->zeros;
    } else {
        fail(decoder, HFL_ERROR_TRAILING_DATA);
    }
    stream->begun = stream->failure != HFL_OK;
}

/* Decodes as far as the buffers allow. Returns true if it could go no further for want of input, or because
 * the stream's one frame has ended. */
static bool run(hfl_decoder *decoder, hfl_buffers *buffers, hfl_step step, bool one_frame) {
    hfl_decode_stream_state *stream = &decoder->stream;
    if (!stream->begun) {
        hfl_decoder_reset(decoder);
        stream->begun = true;
    }
    stream->one_frame = one_frame;
    const size_t offered = buffers->src_size;
    bool going = stream->failure == HFL_OK;
    while (going && hfl_buffers_drain(buffers, &stream->pending)) {
        going = advance(decoder, buffers);
    }
    if (!going && stream->failure == HFL_OK && step == HFL_FINISH) {
        finish(decoder);
    }
    /* After a failure, only the input before the damage counts as consumed. */
    if (stream->failure != HFL_OK) {
        const uint64_t sound =
            decoder->error_offset > stream->taken ? decoder->error_offset - stream->taken : 0;
        hfl_buffers_give_back(buffers, offered - buffers->src_size);
        hfl_buffers_skip(buffers, sound < offered ? (size_t)sound : offered);
    }
    stream->taken += offered - buffers->src_size;
    return !going && stream->failure == HFL_OK;
}

hfl_status hfl_decode_stream(hfl_decoder *decoder, hfl_buffers *buffers, hfl_step step, bool *done) {
    if (decoder == NULL || done == NULL || !hfl_step_is_valid(&decoder->settings, buffers, step)) {
        return HFL_ERROR_ARGUMENT;
    }
    *done = run(decoder, buffers, step, false);
    return decoder->stream.failure;
}

hfl_status hfl_decode_frame(hfl_decoder *decoder, hfl_buffers *buffers, bool *ended) {
    if (decoder == NULL || ended == NULL || !hfl_step_is_valid(&decoder->settings, buffers, HFL_CONTINUE)) {
        return HFL_ERROR_ARGUMENT;
    }
    *ended = run(decoder, buffers, HFL_CONTINUE, true) && has_ended_its_frame(decoder);
    decoder->stream.begun = !*ended;
    return decoder->stream.failure;
}
