/* One pass backwards marks the bytes that are needed, and one forwards restores the chunks that hold them. So
 * a chunk is read at most twice, however many chains of copies lead through it. */
#include "frame/far/trace.h"

#include "frame/body.h"

/* A chunk as its index lists it. */
typedef struct {
    uint64_t archive_position;
    uint64_t position; /* in the content of the archive */
    uint64_t content_offset;
    hfl_entry entry;
} place;

typedef struct {
    hfl_partial *partial;
    const hfl_input *input;
    uint64_t range_start;
    hfl_marks needed;
    uint64_t first_needed;
    hfl_scratch places; /* of the chunks to restore, the last first */
    size_t place_count;
} tracer;

static hfl_status read_header(const tracer *trace, const place *chunk, hfl_record *record) {
    hfl_decoder *decoder = trace->partial->decoder;
    uint8_t header[HFL_HEADER_SIZE];
    hfl_status status = hfl_input_copy(trace->input, chunk->archive_position, sizeof header, header);
    if (status == HFL_OK) {
        status = hfl_header_read(decoder->settings.kernels, record, header, sizeof header);
    }
    if (status != HFL_OK) {
        return hfl_cause_of_bad_header(status, HFL_HEADER_SIZE, true);
    }
    const bool is_as_listed =
        hfl_entry_lists(chunk->entry, record) && record->content_offset == chunk->content_offset;
    return is_as_listed ? hfl_decoder_admit(decoder, record) : HFL_ERROR_CHUNK_ORDER;
}

static hfl_status read_body(const tracer *trace, const place *chunk, const hfl_record *record,
                            hfl_span *body) {
    hfl_decoder *decoder = trace->partial->decoder;
    hfl_scratch *buffer = &decoder->workers[0].input;
    const size_t size = hfl_record_size(record) - HFL_HEADER_SIZE;
    hfl_status status =
        hfl_scratch_reserve(buffer, &decoder->heap, trace->input->source != NULL ? size : 0, 0);
    if (status == HFL_OK) {
        status = hfl_input_fetch(trace->input, chunk->archive_position + HFL_HEADER_SIZE, size, buffer->bytes,
                                 body);
    }
    if (status != HFL_OK) {
        return status;
    }
    return body->size == size ? hfl_body_verify(decoder->settings.kernels, record, body->bytes)
                              : HFL_ERROR_TRUNCATED;
}

static hfl_status need(tracer *trace, hfl_interval copied, uint64_t distance) {
    const hfl_interval source = {copied.start - distance,
                                 hfl_min64(copied.end - distance, trace->range_start)};
    trace->first_needed = hfl_min64(trace->first_needed, source.start);
    return hfl_marks_set(&trace->needed, source);
}

static hfl_status need_source(tracer *trace, const place *chunk, const hfl_copy *copy) {
    hfl_interval copied = {chunk->position + copy->start, chunk->position + hfl_copy_end(copy)};
    if (hfl_copy_overreach(copy, chunk->content_offset) != 0) {
        return HFL_OK;
    }
    if (chunk->position >= trace->range_start) {
        return need(trace, copied, copy->distance);
    }
    hfl_status status = HFL_OK;
    for (hfl_interval run; status == HFL_OK && hfl_marks_take_run(&trace->needed, &copied, &run);) {
        status = need(trace, run, copy->distance);
    }
    return status;
}

/* The last copy goes first, as its source may be an earlier copy of the same chunk. */
static hfl_status need_sources(tracer *trace, const place *chunk) {
    hfl_decoder *decoder = trace->partial->decoder;
    hfl_record record = {0};
    hfl_status status = read_header(trace, chunk, &record);
    if (status != HFL_OK || record.kind != HFL_RECORD_COPIES) {
        return status;
    }
    hfl_span body;
    hfl_copy_body parts = {.copies.count = 0};
    status = read_body(trace, chunk, &record, &body);
    if (status == HFL_OK) {
        status = hfl_decoder_read_copies(decoder, &decoder->workers[0], &record, body.bytes, &parts);
    }
    for (size_t i = parts.copies.count; status == HFL_OK && i-- != 0;) {
        status = need_source(trace, chunk, &parts.copies.all[i]);
    }
    return status;
}

static bool is_lacking(tracer *trace, hfl_interval content) {
    for (hfl_interval run; hfl_marks_take_run(&trace->needed, &content, &run);) {
        if (!hfl_marks_cover(&trace->partial->known, run)) {
            return true;
        }
    }
    return false;
}

static hfl_status blame(const tracer *trace, const place *chunk, hfl_status status) {
    if (status != HFL_OK) {
        trace->partial->decoder->error_offset = chunk->archive_position;
    }
    return status;
}

static hfl_status visit(tracer *trace, const place *chunk) {
    if (chunk->position >= trace->range_start) {
        const hfl_status status = need_sources(trace, chunk);
        return status == HFL_ERROR_MEMORY || status == HFL_ERROR_READ ? status : HFL_OK;
    }
    if (!is_lacking(trace, (hfl_interval){chunk->position, chunk->position + chunk->entry.content_size})) {
        return HFL_OK;
    }
    const size_t listed = trace->place_count * sizeof *chunk;
    if (hfl_scratch_reserve(&trace->places, &trace->partial->decoder->heap, listed + sizeof *chunk, listed) !=
        HFL_OK) {
        return HFL_ERROR_MEMORY;
    }
    ((place *)trace->places.bytes)[trace->place_count++] = *chunk;
    const hfl_status status = need_sources(trace, chunk);
    hfl_marks_keep(&trace->needed, (hfl_interval){0, chunk->position});
    return status;
}

/* Visits the chunks of a section that start before `end`, the last first. */
static hfl_status trace_section(tracer *trace, const hfl_section *section, uint64_t start, uint64_t end) {
    place chunk = {.archive_position = hfl_section_chunks_end(section),
                   .position = start + section->content_size,
                   .content_offset = section->content_offset + section->content_size};
    hfl_status status = HFL_OK;
    for (size_t i = section->chunks; status == HFL_OK && i-- != 0 && chunk.position > trace->first_needed;) {
        chunk.entry = hfl_entry_read(section->entries, i);
        chunk.archive_position -= HFL_HEADER_SIZE + chunk.entry.body_size;
        chunk.position -= chunk.entry.content_size;
        chunk.content_offset -= chunk.entry.content_size;
        status = chunk.position < end ? blame(trace, &chunk, visit(trace, &chunk)) : HFL_OK;
    }
    return status;
}

static hfl_status restore(const tracer *trace, const place *chunk) {
    hfl_record record = {0};
    hfl_span body;
    hfl_span content;
    hfl_status status = read_header(trace, chunk, &record);
    if (status == HFL_OK) {
        status = read_body(trace, chunk, &record, &body);
    }
    if (status == HFL_OK) {
        status = hfl_partial_restore(trace->partial, &record, body.bytes, chunk->position, &content);
    }
    return blame(trace, chunk, status);
}

hfl_status hfl_restore_sources(hfl_partial *partial, hfl_map *map, hfl_interval range, unsigned window_bits) {
    tracer trace = {
        .partial = partial, .input = &map->input, .range_start = range.start, .first_needed = range.start};
    hfl_marks_start(&trace.needed, &partial->decoder->heap);
    hfl_status status = HFL_OK;
    uint64_t end = range.start + hfl_min64(range.end - range.start, UINT64_C(1) << window_bits);
    while (status == HFL_OK && end > trace.first_needed) {
        uint64_t within = 0;
        status = hfl_map_find(map, end - 1, &within);
        const uint64_t start = end - 1 - hfl_min64(within, end - 1);
        if (status == HFL_OK) {
            status = trace_section(&trace, &map->section, start, end);
        }
        end = start;
    }
    hfl_marks_end(&trace.needed);
    for (size_t i = trace.place_count; status == HFL_OK && i-- != 0;) {
        status = restore(&trace, (const place *)trace.places.bytes + i);
    }
    hfl_scratch_release(&trace.places, &partial->decoder->heap);
    return status;
}
