#include "frame/far/partial.h"

#include "frame/body.h"

void hfl_partial_start(hfl_partial *partial, hfl_decoder *decoder) {
    partial->decoder = decoder;
    partial->certain_from = 0;
    hfl_window_start(&partial->window, &decoder->heap);
    hfl_marks_start(&partial->known, &decoder->heap);
}

void hfl_partial_end(hfl_partial *partial) {
    hfl_marks_end(&partial->known);
    hfl_pages_end(&partial->window);
}

/* A page of the window spans whole pages of marks, so no mark outlasts its byte. */
void hfl_partial_keep(hfl_partial *partial, hfl_interval kept) {
    hfl_window_keep(&partial->window, kept.start, kept.end);
    hfl_marks_keep(&partial->known, kept);
}

static hfl_interval source_of(const hfl_copying *chunk, const hfl_copy *copy) {
    const uint64_t start = hfl_source_position(copy, chunk->position);
    return (hfl_interval){start, start + copy->length};
}

static bool has_all_sources(hfl_partial *partial, const hfl_copying *chunk, hfl_copies copies) {
    for (size_t i = 0; i < copies.count; i++) {
        hfl_interval source = source_of(chunk, &copies.all[i]);
        source.end = hfl_min64(source.end, chunk->position);
        if (hfl_copy_overreach(&copies.all[i], chunk->content_offset) == 0 &&
            !hfl_marks_cover(&partial->known, source)) {
            return false;
        }
    }
    return true;
}

static hfl_status know(hfl_partial *partial, uint64_t position, size_t size) {
    return hfl_marks_set(&partial->known, (hfl_interval){position, position + size});
}

static hfl_status copy_and_know(hfl_partial *partial, hfl_copying *chunk, const hfl_copy *copy) {
    const hfl_status status = hfl_copy_one(chunk, copy);
    return status != HFL_OK ? status : know(partial, chunk->position + copy->start, copy->length);
}

static hfl_status copy_known_runs(hfl_partial *partial, hfl_copying *chunk, const hfl_copy *copy) {
    if (hfl_copy_overreach(copy, chunk->content_offset) != 0) {
        return copy_and_know(partial, chunk, copy);
    }
    hfl_interval source = source_of(chunk, copy);
    source.start = hfl_max64(source.start, partial->certain_from);
    hfl_status status = HFL_OK;
    for (hfl_interval run; status == HFL_OK && hfl_marks_take_run(&partial->known, &source, &run);) {
        const hfl_copy part = {(uint32_t)(run.start + copy->distance - chunk->position),
                               (uint32_t)(run.end - run.start), copy->distance};
        status = copy_and_know(partial, chunk, &part);
    }
    return status;
}

/* The rest has passed its own hash, and every source its chunk's or its rest's. */
static hfl_status restore_in_part(hfl_partial *partial, hfl_copying *chunk, hfl_copies copies, size_t size) {
    hfl_marks_clear(&partial->known, (hfl_interval){chunk->position, chunk->position + size});
    hfl_status status = HFL_OK;
    for (size_t i = 0; status == HFL_OK && i <= copies.count; i++) {
        const hfl_gap gap = hfl_gap_before(copies, i, size);
        status = know(partial, chunk->position + gap.start, gap.end - gap.start);
        if (status == HFL_OK && i < copies.count) {
            status = copy_known_runs(partial, chunk, &copies.all[i]);
        }
    }
    return status;
}

hfl_status hfl_partial_restore(hfl_partial *partial, const hfl_record *record, const uint8_t *body,
                               uint64_t position, hfl_span *content) {
    hfl_decoder *decoder = partial->decoder;
    hfl_decode_worker *worker = &decoder->workers[0];
    const bool is_coded = hfl_body_is_coded(record);
    const size_t size = record->content_size;
    hfl_status status = hfl_scratch_reserve(&worker->output, &decoder->heap, is_coded ? size : 0, 0);
    hfl_copying chunk = {hfl_history_in(NULL, &partial->window), decoder->settings.reference,
                         worker->output.bytes, position, record->content_offset};
    *content = (hfl_span){is_coded ? chunk.content : body, size};
    if (status == HFL_OK) {
        status = hfl_decoder_unpack(decoder, worker, record, body, chunk.content, NULL);
    }
    if (status != HFL_OK || record->window_bits == 0) {
        return status;
    }
    if (has_all_sources(partial, &chunk, worker->copies)) {
        status = hfl_copy_to_the_end(&chunk, &worker->copies, decoder->settings.kernels, record);
        status = status != HFL_OK ? status : know(partial, position, size);
    } else {
        status = restore_in_part(partial, &chunk, worker->copies, size);
    }
    if (status == HFL_OK) {
        status = hfl_history_add(&chunk.history, position, *content);
        hfl_partial_keep(partial,
                         (hfl_interval){hfl_window_reach(record->window_bits, position + size), UINT64_MAX});
    }
    return status;
}
