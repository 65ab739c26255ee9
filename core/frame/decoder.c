/* The life of a decoder, and the calls that decompress a whole input. */
#define HFL_UNWRAPPED /* this file defines functions that the public header wraps */

#include "frame/decoder.h"

#include "base/compiler.h"
#include "frame/arguments.h"

static hfl_status grow(hfl_decoder *decoder, hfl_scratch *scratch, size_t capacity, size_t keep) {
    pthread_mutex_lock(&decoder->allocator_lock);
    const hfl_status status = hfl_scratch_grow(scratch, &decoder->settings.allocator, capacity, keep);
    pthread_mutex_unlock(&decoder->allocator_lock);
    return status;
}

/* A power of two, so that growth is rare, and a little more, so that a header does not double it. */
static size_t capacity_for(size_t size) {
    size_t power = 4096;
    while (power + HFL_ALIGNMENT < size) {
        power *= 2;
    }
    return power + HFL_ALIGNMENT;
}

hfl_status hfl_decoder_reserve(hfl_decoder *decoder, hfl_scratch *buffer, size_t size, size_t keep) {
    return size <= buffer->capacity ? HFL_OK : grow(decoder, buffer, capacity_for(size), keep);
}

/* A workspace is several times the size of its chunk, which is too much to round up. */
static void *reserve_workspace(void *opaque, size_t size) {
    hfl_decode_worker *worker = opaque;
    hfl_scratch *workspace = &worker->workspace;
    const bool has_room = size <= workspace->capacity || grow(worker->decoder, workspace, size, 0) == HFL_OK;
    return has_room ? workspace->bytes : NULL;
}

/* Returns NULL while the arena is measuring. */
static hfl_decoder *lay_out(hfl_arena *arena, const hfl_settings *settings) {
    hfl_decoder *decoder = hfl_arena_take(arena, sizeof *decoder);
    hfl_decode_worker *workers = hfl_arena_take(arena, settings->threads * sizeof *workers);
    for (unsigned i = 0; i < settings->threads; i++) {
        hfl_decode_worker measured;
        hfl_decode_worker *worker = decoder != NULL ? &workers[i] : &measured;
        *worker =
            (hfl_decode_worker){.blocks = hfl_block_decoder_in(arena, settings->kernels), .decoder = decoder};
        worker->model = hfl_chunk_decoder_in(arena, &worker->blocks);
        if (decoder != NULL) {
            hfl_chunk_decoder_lend(worker->model, (hfl_workspace){reserve_workspace, worker});
        }
    }
    if (decoder != NULL) {
        decoder->settings = *settings;
        decoder->workers = workers;
        decoder->allocator_lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    }
    return decoder;
}

static size_t measure(const hfl_settings *settings, size_t content_max) {
    hfl_arena arena = {.content_max = content_max};
    lay_out(&arena, settings);
    return arena.used;
}

/* `content_max` is as in hfl_arena. */
static hfl_status create(hfl_decoder **decoder, const hfl_settings *settings, size_t content_max) {
    hfl_arena arena = {.base = hfl_allocate(&settings->allocator, measure(settings, content_max)),
                       .content_max = content_max};
    if (arena.base == NULL) {
        return HFL_ERROR_MEMORY;
    }
    *decoder = lay_out(&arena, settings);
    hfl_decoder_reset(*decoder);
    return HFL_OK;
}

size_t hfl_decoder_size(const hfl_options *options) {
    hfl_settings settings;
    return hfl_settings_from(&settings, options) == HFL_OK ? hfl_allocated_size(measure(&settings, 0)) : 0;
}

hfl_status hfl_decoder_create(hfl_decoder **decoder, const hfl_options *options) {
    if (decoder == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    *decoder = NULL;
    hfl_settings settings;
    const hfl_status status = hfl_settings_from(&settings, options);
    return status != HFL_OK ? status : create(decoder, &settings, 0);
}

void hfl_decoder_free(hfl_decoder *decoder) {
    if (decoder == NULL) {
        return;
    }
    const hfl_allocator allocator = decoder->settings.allocator;
    for (unsigned i = 0; i < decoder->settings.threads; i++) {
        hfl_scratch_release(&decoder->workers[i].input, &allocator);
        hfl_scratch_release(&decoder->workers[i].output, &allocator);
        hfl_scratch_release(&decoder->workers[i].workspace, &allocator);
    }
    pthread_mutex_destroy(&decoder->allocator_lock);
    hfl_release(&allocator, decoder);
}

void hfl_decoder_reset(hfl_decoder *decoder) {
    if (decoder != NULL) {
        decoder->error_offset = 0;
        decoder->padding = 0;
        decoder->stream = (hfl_decode_stream_state){.begun = false};
        hfl_walk_start(&decoder->walk, decoder->settings.kernels);
    }
}

uint64_t hfl_decoder_error_offset(const hfl_decoder *decoder) {
    return decoder != NULL ? decoder->error_offset : 0;
}

uint64_t hfl_decoder_padding(const hfl_decoder *decoder) {
    return decoder != NULL ? decoder->padding : 0;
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
        status = create(&decoder, &settings, largest_chunk(settings.kernels, src, src_size));
    }
    if (status == HFL_OK) {
        status = hfl_decode(decoder, dst, dst_capacity, dst_size, src, src_size);
    }
    hfl_decoder_free(decoder);
    return status;
}
