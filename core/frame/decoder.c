/* The life of a decoder, and the calls that decompress a whole input. */
#include "frame/decoder.h"

#include "frame/arguments.h"

/* Returns NULL while the arena is measuring. */
static hfl_decoder *lay_out(hfl_arena *arena, const hfl_settings *settings) {
    hfl_decoder *decoder = hfl_arena_take(arena, sizeof *decoder);
    hfl_decode_worker *workers = hfl_arena_take(arena, settings->threads * sizeof *workers);
    for (unsigned i = 0; i < settings->threads; i++) {
        hfl_decode_worker measured;
        hfl_decode_worker *worker = decoder != NULL ? &workers[i] : &measured;
        *worker = (hfl_decode_worker){.blocks = hfl_block_decoder_in(arena, settings->kernels)};
        worker->model = hfl_chunk_decoder_in(arena, &worker->blocks);
    }
    if (decoder != NULL) {
        decoder->settings = *settings;
        decoder->workers = workers;
    }
    return decoder;
}

hfl_status hfl_decoder_create(hfl_decoder **decoder, const hfl_options *options) {
    if (decoder == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    *decoder = NULL;
    hfl_settings settings;
    const hfl_status status = hfl_settings_from(&settings, options);
    if (status != HFL_OK) {
        return status;
    }
    hfl_arena arena = {.base = NULL};
    lay_out(&arena, &settings);
    arena = (hfl_arena){.base = hfl_allocate(&settings.allocator, arena.used)};
    if (arena.base == NULL) {
        return HFL_ERROR_MEMORY;
    }
    *decoder = lay_out(&arena, &settings);
    hfl_decoder_reset(*decoder);
    return HFL_OK;
}

void hfl_decoder_free(hfl_decoder *decoder) {
    if (decoder == NULL) {
        return;
    }
    const hfl_allocator allocator = decoder->settings.allocator;
    for (unsigned i = 0; i < decoder->settings.threads; i++) {
        hfl_scratch_release(&decoder->workers[i].input, &allocator);
        hfl_scratch_release(&decoder->workers[i].output, &allocator);
    }
    hfl_release(&allocator, decoder);
}

void hfl_decoder_reset(hfl_decoder *decoder) {
    if (decoder != NULL) {
        decoder->error_offset = 0;
        decoder->stream = (hfl_decode_stream_state){.begun = false};
        hfl_walk_start(&decoder->walk, decoder->settings.kernels);
    }
}

uint64_t hfl_decoder_error_offset(const hfl_decoder *decoder) {
    return decoder != NULL ? decoder->error_offset : 0;
}

hfl_status hfl_decode(hfl_decoder *decoder, void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                      size_t src_size) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size) || decoder == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_decode_task task = {.input = hfl_input_in_memory(src, src_size, 0),
                            .output = hfl_output_in_memory(dst, dst_capacity)};
    hfl_decoder_reset(decoder);
    const hfl_status status = hfl_decode_records(decoder, &task);
    *dst_size = status == HFL_OK ? dst_capacity - task.output.room : 0;
    return status;
}

hfl_status hfl_decode_transfer(hfl_decoder *decoder, const hfl_source *source, const hfl_sink *sink) {
    if (decoder == NULL || !hfl_source_is_valid(source) || !hfl_sink_is_valid(sink)) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_decoder_reset(decoder);
    return hfl_decode_records(decoder, &(hfl_decode_task){.input.source = source, .output.sink = sink});
}

hfl_status hfl_decompress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                          size_t src_size) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size)) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_decoder *decoder = NULL;
    hfl_status status = hfl_decoder_create(&decoder, NULL);
    if (status == HFL_OK) {
        status = hfl_decode(decoder, dst, dst_capacity, dst_size, src, src_size);
    }
    hfl_decoder_free(decoder);
    return status;
}

hfl_status hfl_content_size(uint64_t *content_size, const void *src, size_t src_size) {
    if (content_size == NULL || !hfl_buffer_is_valid(src, src_size)) {
        return HFL_ERROR_ARGUMENT;
    }
    *content_size = 0;
    const hfl_kernels *kernels = NULL;
    hfl_status status = hfl_kernels_select(NULL, &kernels);
    if (status != HFL_OK) {
        return status;
    }
    const hfl_input input = hfl_input_in_memory(src, src_size, 0);
    hfl_walk walk;
    hfl_walk_start(&walk, kernels);
    status = hfl_walk_headers(&walk, &input, src_size);
    *content_size = status == HFL_OK ? walk.content_size : 0;
    return status;
}
