/* The life of a decoder, and what it does with one record on any route. */
#define HFL_UNWRAPPED /* this file defines functions that the public header wraps */

#include "frame/decoder.h"

#include "frame/body.h"

/* A workspace is several times the size of its chunk, which is too much to round up. */
static void *reserve_workspace(void *opaque, size_t size) {
    hfl_decode_worker *worker = opaque;
    hfl_scratch *workspace = &worker->workspace;
    return hfl_scratch_fit(workspace, worker->heap, size, 0) == HFL_OK ? workspace->bytes : NULL;
}

/* Returns NULL while the arena is measuring. */
static hfl_decoder *lay_out(hfl_arena *arena, const hfl_settings *settings) {
    hfl_decoder *decoder = hfl_arena_take(arena, sizeof *decoder);
    hfl_decode_worker *workers = hfl_arena_take(arena, settings->threads * sizeof *workers);
    for (unsigned i = 0; i < settings->threads; i++) {
        hfl_decode_worker measured;
        hfl_decode_worker *worker = decoder != NULL ? &workers[i] : &measured;
        *worker = (hfl_decode_worker){.blocks = hfl_block_decoder_in(arena, settings->kernels)};
        worker->model = hfl_chunk_decoder_in(arena, &worker->blocks);
        if (decoder != NULL) {
            worker->heap = &decoder->heap;
            hfl_chunk_decoder_lend(worker->model, (hfl_workspace){reserve_workspace, worker});
        }
    }
    if (decoder != NULL) {
        decoder->settings = *settings;
        decoder->workers = workers;
        hfl_heap_start(&decoder->heap, &settings->allocator);
        hfl_window_start(&decoder->window, &decoder->heap);
        decoder->knows_reference_id = false;
    }
    return decoder;
}

static size_t measure(const hfl_settings *settings, size_t content_max) {
    hfl_arena arena = {.content_max = content_max};
    lay_out(&arena, settings);
    return arena.used;
}

hfl_status hfl_decoder_make(hfl_decoder **decoder, const hfl_settings *settings, size_t content_max) {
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
    return status != HFL_OK ? status : hfl_decoder_make(decoder, &settings, 0);
}

void hfl_decoder_free(hfl_decoder *decoder) {
    if (decoder == NULL) {
        return;
    }
    const hfl_allocator allocator = decoder->settings.allocator;
    for (unsigned i = 0; i < decoder->settings.threads; i++) {
        hfl_scratch_release(&decoder->workers[i].input, &decoder->heap);
        hfl_scratch_release(&decoder->workers[i].output, &decoder->heap);
        hfl_scratch_release(&decoder->workers[i].workspace, &decoder->heap);
        hfl_scratch_release(&decoder->workers[i].copy_list, &decoder->heap);
    }
    hfl_pages_end(&decoder->window);
    hfl_heap_end(&decoder->heap);
    hfl_release(&allocator, decoder);
}

void hfl_decoder_reset(hfl_decoder *decoder) {
    if (decoder != NULL) {
        decoder->error_offset = 0;
        decoder->padding = 0;
        decoder->needs = (hfl_needs){.window = 0};
        hfl_window_keep(&decoder->window, 0, 0);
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

const hfl_needs *hfl_decoder_needs(const hfl_decoder *decoder) {
    return decoder != NULL ? &decoder->needs : NULL;
}

void hfl_decoder_note_needs(hfl_decoder *decoder, const hfl_record *record) {
    hfl_needs *needs = &decoder->needs;
    needs->window = hfl_max64(needs->window, hfl_window_size(record));
    if (record->is_patch) {
        needs->reference = true;
        needs->reference_id = record->frame_id;
    }
}

hfl_status hfl_decoder_admit(hfl_decoder *decoder, const hfl_record *record) {
    hfl_decoder_note_needs(decoder, record);
    if (hfl_window_size(record) > decoder->settings.max_window) {
        return HFL_ERROR_WINDOW_LIMIT;
    }
    if (!record->is_patch) {
        return HFL_OK;
    }
    if (hfl_decoder_lacks_reference(decoder, record)) {
        return HFL_ERROR_REFERENCE_MISSING;
    }
    if (!decoder->knows_reference_id) {
        decoder->reference_id = hfl_reference_id(&decoder->settings);
        decoder->knows_reference_id = true;
    }
    return record->frame_id == decoder->reference_id ? HFL_OK : HFL_ERROR_REFERENCE_WRONG;
}

hfl_status hfl_decoder_read_copies(const hfl_decoder *decoder, hfl_decode_worker *worker,
                                   const hfl_record *record, const uint8_t *body, hfl_copy_body *parts) {
    const size_t reference_size = record->is_patch ? decoder->settings.reference.size : 0;
    const hfl_status status = hfl_copy_body_read(parts, &worker->blocks, record, body, reference_size,
                                                 &worker->copy_list, worker->heap);
    if (status != HFL_OK || hfl_decoder_lacks_reference(decoder, record)) {
        return status;
    }
    return hfl_copies_are_in_reach(parts->copies, record, reference_size) ? HFL_OK : HFL_ERROR_CORRUPT;
}

hfl_status hfl_decoder_unpack(const hfl_decoder *decoder, hfl_decode_worker *worker, const hfl_record *record,
                              const uint8_t *body, uint8_t *content, const hfl_model_observer *observer) {
    const hfl_kernels *kernels = decoder->settings.kernels;
    worker->copies.count = 0;
    if (record->kind != HFL_RECORD_COPIES) {
        return hfl_body_decode(kernels, worker->model, record, content, body, observer);
    }
    hfl_copy_body parts;
    const hfl_status status = hfl_decoder_read_copies(decoder, worker, record, body, &parts);
    if (status != HFL_OK) {
        return status;
    }
    worker->copies = parts.copies;
    return hfl_copy_body_fill_gaps(&parts, kernels, worker->model, record, content, observer);
}
