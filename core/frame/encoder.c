/* The life of an encoder, and the calls that compress a whole input. */
#include "frame/encoder.h"

#include "frame/arguments.h"

/* Every full chunk pays for its header and index entry out of the 0.01%. */
size_t hfl_compress_bound(size_t src_size) {
    const size_t growth = src_size / 10000 + 64;
    return src_size <= SIZE_MAX - growth ? src_size + growth : 0;
}

/* Returns NULL while the arena is measuring. */
static hfl_encoder *lay_out(hfl_arena *arena, const hfl_settings *settings, bool buffered) {
    const size_t chunk_size = hfl_chunk_size_of_level(settings->chunk.level);
    hfl_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    hfl_encode_worker *workers = hfl_arena_take(arena, settings->threads * sizeof *workers);
    for (unsigned i = 0; i < settings->threads; i++) {
        hfl_encode_worker measured;
        hfl_encode_worker *worker = encoder != NULL ? &workers[i] : &measured;
        worker->blocks = hfl_block_encoder_in(arena, settings->kernels);
        worker->model = hfl_chunk_encoder_in(arena, &worker->blocks, &settings->chunk);
        worker->input = hfl_arena_take(arena, buffered ? chunk_size : 0);
        worker->output = hfl_arena_take(arena, buffered ? hfl_encoded_size_max(chunk_size) : 0);
    }
    if (encoder != NULL) {
        encoder->settings = *settings;
        encoder->chunk_size = chunk_size;
        encoder->workers = workers;
    }
    return encoder;
}

/* On a 32-bit machine, the memory of many threads can add up to more than a size_t holds. */
static unsigned addressable_threads(hfl_settings settings) {
    const unsigned threads = settings.threads;
    hfl_arena arena = {.base = NULL};
    settings.threads = 1;
    lay_out(&arena, &settings, true);
    return (unsigned)hfl_min(threads, SIZE_MAX / 4 / arena.used);
}

static hfl_status create(hfl_encoder **encoder, hfl_settings *settings, bool buffered) {
    if (settings->threads > 1) {
        settings->threads = addressable_threads(*settings);
    }
    hfl_arena arena = {.base = NULL};
    lay_out(&arena, settings, buffered);
    arena = (hfl_arena){.base = hfl_allocate(&settings->allocator, arena.used)};
    if (arena.base == NULL) {
        return HFL_ERROR_MEMORY;
    }
    *encoder = lay_out(&arena, settings, buffered);
    hfl_encoder_reset(*encoder);
    return HFL_OK;
}

hfl_status hfl_encoder_create(hfl_encoder **encoder, const hfl_options *options) {
    if (encoder == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    *encoder = NULL;
    hfl_settings settings;
    const hfl_status status = hfl_settings_from(&settings, options);
    return status != HFL_OK ? status : create(encoder, &settings, true);
}

void hfl_encoder_free(hfl_encoder *encoder) {
    if (encoder != NULL) {
        const hfl_allocator allocator = encoder->settings.allocator;
        hfl_release(&allocator, encoder);
    }
}

void hfl_encoder_reset(hfl_encoder *encoder) {
    if (encoder != NULL) {
        encoder->stream = (hfl_encode_stream_state){.failure = HFL_OK};
        hfl_frame_reset(&encoder->frame);
    }
}

static hfl_status encode_frame(hfl_encoder *encoder, const hfl_input *input, hfl_output *output) {
    hfl_encoder_reset(encoder);
    const hfl_status status = hfl_encode_chunks(encoder, input, output, true);
    hfl_encoder_reset(encoder);
    return status;
}

hfl_status hfl_encode(hfl_encoder *encoder, void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                      size_t src_size) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size) || encoder == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    const hfl_input input = hfl_input_in_memory(src, src_size, 0);
    hfl_output output = hfl_output_in_memory(dst, dst_capacity);
    const hfl_status status = encode_frame(encoder, &input, &output);
    *dst_size = status == HFL_OK ? dst_capacity - output.room : 0;
    return status;
}

hfl_status hfl_encode_transfer(hfl_encoder *encoder, const hfl_source *source, const hfl_sink *sink) {
    if (encoder == NULL || !hfl_source_is_valid(source) || !hfl_sink_is_valid(sink)) {
        return HFL_ERROR_ARGUMENT;
    }
    return encode_frame(encoder, &(hfl_input){.source = source}, &(hfl_output){.sink = sink});
}

/* An encoder with no more threads and buffers than one input in memory can use. */
static hfl_status create_for_size(hfl_encoder **encoder, const hfl_options *options, size_t size) {
    hfl_settings settings;
    const hfl_status status = hfl_settings_from(&settings, options);
    if (status != HFL_OK) {
        return status;
    }
    const size_t chunks = hfl_divide_up(hfl_max(size, 1), hfl_chunk_size_of_level(settings.chunk.level));
    settings.threads = (unsigned)hfl_min(settings.threads, chunks);
    return create(encoder, &settings, settings.threads > 1);
}

hfl_status hfl_compress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src, size_t src_size,
                        const hfl_options *options) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size)) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_encoder *encoder = NULL;
    hfl_status status = create_for_size(&encoder, options, src_size);
    if (status == HFL_OK) {
        status = hfl_encode(encoder, dst, dst_capacity, dst_size, src, src_size);
    }
    hfl_encoder_free(encoder);
    return status;
}
