/* The life of an encoder, and the calls that compress a whole input. */
#define HFL_UNWRAPPED /* this file defines functions that the public header wraps */

#include "frame/encoder.h"

#include "frame/arguments.h"
#include "frame/cut.h"

/* Every full chunk pays for its header and index entry out of the 0.01%. */
size_t hfl_compress_bound(size_t src_size) {
    const size_t growth = src_size / 10000 + 64;
    return src_size <= SIZE_MAX - growth ? src_size + growth : 0;
}

/* What the records of a frame add to `size` bytes of content. */
static size_t framing_size_max(const hfl_settings *settings, size_t size) {
    const size_t chunks = size / hfl_shortest_cut(settings) + 1;
    const size_t indexes = chunks / HFL_SECTION_CHUNKS + 1;
    return chunks * (HFL_HEADER_SIZE + HFL_ENTRY_SIZE) + indexes * (HFL_HEADER_SIZE + HFL_FOOTER_SIZE);
}

size_t hfl_compress_bound_with(size_t src_size, const hfl_options *options) {
    hfl_settings settings;
    const size_t usual = hfl_compress_bound(src_size);
    if (hfl_settings_from(&settings, options) != HFL_OK || usual == 0) {
        return 0;
    }
    const size_t growth = src_size < settings.chunk_size ? 0 : framing_size_max(&settings, src_size);
    return src_size <= SIZE_MAX - growth ? hfl_max(usual, src_size + growth) : 0;
}

size_t hfl_encoded_size_max(const hfl_settings *settings, size_t size) {
    return size + framing_size_max(settings, size) + HFL_INDEX_SIZE_MAX;
}

/* What an encoder is made for. */
typedef struct {
    hfl_settings settings;
    size_t content_max; /* as in hfl_arena */
    bool buffered;
} encoder_plan;

/* Returns NULL while the arena is measuring. */
static hfl_encoder *lay_out(hfl_arena *arena, const encoder_plan *plan, unsigned threads) {
    const hfl_settings *settings = &plan->settings;
    const size_t chunk_size = settings->chunk_size;
    arena->content_max = plan->content_max;
    hfl_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    hfl_encode_worker *workers = hfl_arena_take(arena, threads * sizeof *workers);
    for (unsigned i = 0; i < threads; i++) {
        hfl_encode_worker measured;
        hfl_encode_worker *worker = encoder != NULL ? &workers[i] : &measured;
        worker->blocks = hfl_block_encoder_in(arena, settings->kernels);
        worker->blocks.layout = settings->layout;
        worker->model = hfl_chunk_encoder_in(arena, &worker->blocks, &settings->chunk);
        if (settings->window_bits != 0) {
            worker->copy_writer =
                hfl_copy_body_writer_in(arena, &worker->blocks, worker->model,
                                        hfl_arena_fit(arena, chunk_size), settings->reference.size);
        }
        worker->input = hfl_arena_take(arena, plan->buffered ? HFL_HEADER_SIZE + chunk_size : 0);
        worker->output =
            hfl_arena_take(arena, plan->buffered ? hfl_encoded_size_max(settings, chunk_size) : 0);
    }
    if (encoder != NULL) {
        encoder->settings = *settings;
        settings = &encoder->settings;
    }
    hfl_copy_finder *finder =
        settings->window_bits != 0 ? hfl_copy_finder_in(arena, settings, threads) : NULL;
    if (encoder != NULL) {
        encoder->workers = workers;
        encoder->finder = finder;
    }
    return encoder;
}

static size_t measure(const encoder_plan *plan, unsigned threads) {
    hfl_arena arena = {.base = NULL};
    lay_out(&arena, plan, threads);
    return arena.used;
}

/* For any call, bare blocks included. */
static hfl_status plan_context(encoder_plan *plan, const hfl_options *options) {
    hfl_settings *settings = &plan->settings;
    const hfl_status status = hfl_settings_from(settings, options);
    if (status != HFL_OK) {
        return status;
    }
    plan->content_max = hfl_max(settings->chunk_size, HFL_BLOCK_SIZE_MAX);
    plan->buffered = true;
    /* On a 32-bit machine, the memory of many threads can add up to more than a size_t holds. */
    if (settings->threads > 1) {
        settings->threads = (unsigned)hfl_min(settings->threads, SIZE_MAX / 4 / measure(plan, 1));
    }
    return HFL_OK;
}

/* Keeps no more threads and memory than one input of `size` bytes in memory can use. */
static void narrow_plan(encoder_plan *plan, size_t size) {
    hfl_settings *settings = &plan->settings;
    const size_t chunks = size < settings->chunk_size ? 1 : hfl_divide_up(size, hfl_shortest_cut(settings));
    settings->threads = (unsigned)hfl_min(settings->threads, chunks);
    plan->content_max = hfl_min(hfl_max(size, 1), settings->chunk_size);
    plan->buffered = settings->threads > 1;
}

static hfl_status create(hfl_encoder **encoder, const encoder_plan *plan) {
    const unsigned threads = plan->settings.threads;
    hfl_arena arena = {.base = hfl_allocate(&plan->settings.allocator, measure(plan, threads))};
    if (arena.base == NULL) {
        return HFL_ERROR_MEMORY;
    }
    hfl_encoder *made = lay_out(&arena, plan, threads);
    if (made == NULL || (made->finder != NULL && hfl_copy_finder_learn_reference(made->finder) != HFL_OK)) {
        hfl_encoder_free(made);
        return HFL_ERROR_MEMORY;
    }
    hfl_encoder_reset(made);
    *encoder = made;
    return HFL_OK;
}

size_t hfl_encoder_size(const hfl_options *options) {
    encoder_plan plan;
    return plan_context(&plan, options) == HFL_OK ? hfl_allocated_size(measure(&plan, plan.settings.threads))
                                                  : 0;
}

hfl_status hfl_encoder_create(hfl_encoder **encoder, const hfl_options *options) {
    if (encoder == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    *encoder = NULL;
    encoder_plan plan;
    const hfl_status status = plan_context(&plan, options);
    return status != HFL_OK ? status : create(encoder, &plan);
}

void hfl_encoder_free(hfl_encoder *encoder) {
    if (encoder != NULL) {
        const hfl_allocator allocator = encoder->settings.allocator;
        hfl_copy_finder_end(encoder->finder);
        hfl_release(&allocator, encoder);
    }
}

void hfl_encoder_reset(hfl_encoder *encoder) {
    if (encoder != NULL) {
        encoder->stream = (hfl_encode_stream_state){.failure = HFL_OK};
        encoder->jobs_taken = 0;
        hfl_frame_reset(&encoder->frame);
        hfl_copy_finder_reset(encoder->finder);
    }
}

static hfl_status encode_frame(hfl_encoder *encoder, hfl_encode_task *task) {
    task->step = HFL_FINISH;
    task->is_whole_frame = true;
    hfl_encoder_reset(encoder);
    const hfl_status status = hfl_encode_chunks(encoder, task);
    hfl_encoder_reset(encoder);
    return status;
}

hfl_status hfl_encode(hfl_encoder *encoder, void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                      size_t src_size) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size) || encoder == NULL ||
        hfl_overwrites_reference(&encoder->settings, dst, dst_capacity)) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_encode_task task = {.input = hfl_input_in_memory(src, src_size, 0),
                            .output = hfl_output_in_memory(dst, dst_capacity)};
    const hfl_status status = encode_frame(encoder, &task);
    *dst_size = status == HFL_OK ? dst_capacity - task.output.room : 0;
    return status;
}

hfl_status hfl_encode_transfer(hfl_encoder *encoder, const hfl_source *source, const hfl_sink *sink) {
    if (encoder == NULL || !hfl_source_is_valid(source) || !hfl_sink_is_valid(sink)) {
        return HFL_ERROR_ARGUMENT;
    }
    return encode_frame(encoder, &(hfl_encode_task){.input.source = source, .output.sink = sink});
}

hfl_status hfl_compress(void *dst, size_t dst_capacity, size_t *dst_size, const void *src, size_t src_size,
                        const hfl_options *options) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size)) {
        return HFL_ERROR_ARGUMENT;
    }
    hfl_encoder *encoder = NULL;
    encoder_plan plan;
    hfl_status status = plan_context(&plan, options);
    if (status == HFL_OK) {
        narrow_plan(&plan, src_size);
        status = create(&encoder, &plan);
    }
    if (status == HFL_OK) {
        status = hfl_encode(encoder, dst, dst_capacity, dst_size, src, src_size);
    }
    hfl_encoder_free(encoder);
    return status;
}
