/* The calls that decompress a whole input. */
#include "base/compiler.h"
#include "frame/arguments.h"
#include "frame/decode_records.h"

hfl_status hfl_decode(hfl_decoder *decoder, void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                      size_t src_size) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size) || decoder == NULL ||
        hfl_overwrites_reference(&decoder->settings, dst, dst_capacity)) {
        return HFL_ERROR_ARGUMENT;
    }
    const hfl_input written = hfl_input_in_memory(dst, dst_capacity, 0);
    hfl_decode_task task = {.input = hfl_input_in_memory(src, src_size, 0),
                            .output = hfl_output_in_memory(dst, dst_capacity),
                            .written = &written};
    hfl_decoder_reset(decoder);
    const hfl_status status = hfl_decode_records(decoder, &task);
    *dst_size = status == HFL_OK ? dst_capacity - task.output.room : 0;
    return status;
}

hfl_status hfl_decode_transfer_rereading(hfl_decoder *decoder, const hfl_source *source, const hfl_sink *sink,
                                         const hfl_source *written) {
    if (decoder == NULL || !hfl_source_is_valid(source) || !hfl_sink_is_valid(sink) ||
        (written != NULL && (sink == NULL || !hfl_source_is_valid(written) || !written->random_access))) {
        return HFL_ERROR_ARGUMENT;
    }
    const hfl_input output = {.source = written};
    hfl_decode_task task = {
        .input.source = source, .output.sink = sink, .written = written != NULL ? &output : NULL};
    hfl_decoder_reset(decoder);
    return hfl_decode_records(decoder, &task);
}

hfl_status hfl_decode_transfer(hfl_decoder *decoder, const hfl_source *source, const hfl_sink *sink) {
    return hfl_decode_transfer_rereading(decoder, source, sink, NULL);
}

/* The largest chunk that decoding will reach, and at least 1. Decoding stops at any damage that stops the
 * walk. Not inlined, so that the walk is off the stack by then. */
HFL_NOINLINE static size_t largest_chunk(const hfl_kernels *kernels, const void *src, size_t src_size) {
    const hfl_input input = hfl_input_in_memory(src, src_size, 0);
    hfl_walk walk;
    hfl_walk_start(&walk, kernels);
    hfl_walk_headers(&walk, &input, src_size);
    return hfl_max(walk.largest_chunk, 1);
}

hfl_status hfl_decompress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                          size_t src_size) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size)) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_decoder *decoder = NULL;
    hfl_settings settings;
    hfl_status status = hfl_settings_from(&settings, NULL);
    if (status == HFL_OK) {
        status = hfl_decoder_make(&decoder, &settings, largest_chunk(settings.kernels, src, src_size));
    }
    if (status == HFL_OK) {
        status = hfl_decode(decoder, dst, dst_capacity, dst_size, src, src_size);
    }
    hfl_decoder_free(decoder);
    return status;
}
