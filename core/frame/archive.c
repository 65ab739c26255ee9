/* Random access to an archive through its indexes. */
#include "frame/arguments.h"
#include "frame/decode_records.h"
#include "frame/far/trace.h"

struct hfl_archive {
    hfl_decoder *decoder;
    hfl_source source;
    hfl_map map; /* of that source, or of memory */
    hfl_needs needs;
    /* What is known of the content before the next chunk, so that reads in sequence trace little or nothing.
     */
    hfl_partial earlier;

    /* The last chunk. Its buffer is exchanged for that of a worker, so that nothing is copied, other calls on
     * the decoder leave it alone, and the two together hold no more memory than the decoder alone would. */
    hfl_leftover kept;
    uint64_t kept_offset;
    hfl_scratch buffer;
};

static hfl_status open_input(hfl_archive **archive, hfl_decoder *decoder, hfl_input input, uint64_t size) {
    hfl_decoder_reset(decoder);
    hfl_archive *opened = hfl_heap_allocate(&decoder->heap, sizeof *opened);
    if (opened == NULL) {
        return HFL_ERROR_MEMORY;
    }
    opened->decoder = decoder;
    if (input.source != NULL) {
        opened->source = *input.source;
        input.source = &opened->source;
    }
    hfl_partial_start(&opened->earlier, decoder);
    opened->kept = (hfl_leftover){.holder = NULL};
    opened->kept_offset = 0;
    opened->buffer = (hfl_scratch){NULL, 0};
    const hfl_status status = hfl_map_make(&opened->map, decoder, input, size);
    opened->needs = decoder->needs;
    if (status == HFL_OK) {
        *archive = opened;
    } else {
        hfl_archive_free(opened);
    }
    return status;
}

hfl_status hfl_archive_open(hfl_archive **archive, hfl_decoder *decoder, const hfl_source *source,
                            uint64_t size) {
    if (archive == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    *archive = NULL;
    const bool valid = decoder != NULL && hfl_source_is_valid(source) && source->random_access;
    return valid ? open_input(archive, decoder, (hfl_input){.source = source}, size) : HFL_ERROR_ARGUMENT;
}

hfl_status hfl_archive_open_buffer(hfl_archive **archive, hfl_decoder *decoder, const void *src,
                                   size_t src_size) {
    if (archive == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    *archive = NULL;
    const bool valid = decoder != NULL && hfl_buffer_is_valid(src, src_size);
    return valid ? open_input(archive, decoder, hfl_input_in_memory(src, src_size, 0), src_size)
                 : HFL_ERROR_ARGUMENT;
}

void hfl_archive_free(hfl_archive *archive) {
    if (archive != NULL) {
        hfl_heap *heap = &archive->decoder->heap;
        hfl_partial_end(&archive->earlier);
        hfl_scratch_release(&archive->buffer, heap);
        hfl_heap_release(heap, archive);
    }
}

const hfl_archive_info *hfl_archive_describe(const hfl_archive *archive) {
    return archive != NULL ? &archive->map.info : NULL;
}

static void exchange_buffer(hfl_archive *archive) {
    hfl_scratch *holder = archive->kept.holder;
    if (holder != NULL) {
        const hfl_scratch own = archive->buffer;
        archive->buffer = *holder;
        *holder = own;
    }
}

/* The walk stands before the first chunk of a range that ends at `end`. */
static hfl_status prepare_window(hfl_archive *archive, uint64_t end) {
    hfl_decoder *decoder = archive->decoder;
    const hfl_frame *frame = &decoder->walk.frame;
    const uint64_t start = decoder->walk.content_size;
    hfl_partial_keep(&archive->earlier, (hfl_interval){hfl_window_reach(frame->window_bits, start), start});
    if (frame->window_bits == 0 || !hfl_frame_is_open(frame)) {
        return HFL_OK;
    }
    const hfl_status status = hfl_decoder_admit(decoder, &archive->map.section.closer);
    if (status != HFL_OK) {
        decoder->error_offset = decoder->walk.position;
        return status;
    }
    return hfl_restore_sources(&archive->earlier, &archive->map, (hfl_interval){start, end},
                               frame->window_bits);
}

/* The chunks from `start` up to the walk went into the window, and pushed older content out of it. */
static hfl_status update_window(hfl_archive *archive, uint64_t start) {
    const hfl_walk *walk = &archive->decoder->walk;
    const uint64_t end = walk->content_size;
    const unsigned bits = walk->frame.window_bits;
    const uint64_t first = hfl_max64(hfl_window_reach(bits, end), end - walk->frame.content_size);
    hfl_partial_keep(&archive->earlier, bits != 0 ? (hfl_interval){first, end} : (hfl_interval){0, 0});
    return bits != 0 ? hfl_marks_set(&archive->earlier.known, (hfl_interval){hfl_max64(first, start), end})
                     : HFL_OK;
}

static hfl_status decode_range(hfl_archive *archive, uint64_t offset, uint64_t size, hfl_output output) {
    const hfl_section *section = &archive->map.section;
    hfl_walk *walk = &archive->decoder->walk;
    uint64_t within = 0;
    hfl_status status = hfl_map_find(&archive->map, offset, &within);
    if (status != HFL_OK) {
        return status;
    }
    const hfl_range range = {hfl_section_enter(section, walk, within), size, section};
    const uint64_t start = offset - range.skip;
    const bool stays_in_section = size <= section->content_size - within && walk->frame.window_bits == 0;
    walk->content_size = start;
    exchange_buffer(archive);
    status = prepare_window(archive, offset + size);
    if (status == HFL_OK && !stays_in_section) {
        status = hfl_map_find(&archive->map, offset + size - 1, &within);
    }
    hfl_decode_task task = {
        .input = archive->map.input, .output = output, .range = &range, .window = &archive->earlier.window};
    status = status != HFL_OK ? status : hfl_decode_records(archive->decoder, &task);
    archive->kept = task.leftover;
    archive->kept_offset = offset + size - task.leftover.used;
    exchange_buffer(archive);
    if (status != HFL_OK) {
        hfl_partial_keep(&archive->earlier, (hfl_interval){0, 0});
        return status;
    }
    return update_window(archive, start);
}

static hfl_status read_range(hfl_archive *archive, uint64_t offset, uint64_t size, hfl_output output) {
    hfl_decoder *decoder = archive->decoder;
    const uint64_t padding = decoder->padding;
    hfl_decoder_reset(decoder);
    decoder->padding = padding;
    decoder->needs = archive->needs;
    if (offset > archive->map.info.content_size || size > archive->map.info.content_size - offset) {
        return HFL_ERROR_RANGE;
    }
    if (size > decoder->settings.max_output) {
        return HFL_ERROR_OUTPUT_LIMIT;
    }
    const hfl_input kept = {.memory = archive->kept.content, .origin = archive->kept_offset};
    const hfl_span head = hfl_input_view(&kept, offset, size < SIZE_MAX ? (size_t)size : SIZE_MAX);
    const hfl_status status = hfl_output_put(&output, head.bytes, head.size);
    if (status != HFL_OK || head.size == size) {
        return status;
    }
    return decode_range(archive, offset + head.size, size - head.size, output);
}

hfl_status hfl_archive_read(hfl_archive *archive, uint64_t offset, uint64_t size, const hfl_sink *sink) {
    if (archive == NULL || !hfl_sink_is_valid(sink)) {
        return HFL_ERROR_ARGUMENT;
    }
    return read_range(archive, offset, size, (hfl_output){.sink = sink});
}

hfl_status hfl_archive_read_buffer(hfl_archive *archive, uint64_t offset, size_t size, void *dst) {
    if (archive == NULL ||
        !hfl_buffers_are_valid(dst, size, archive->map.input.memory.bytes, archive->map.input.memory.size) ||
        hfl_overwrites_reference(&archive->decoder->settings, dst, size)) {
        return HFL_ERROR_ARGUMENT;
    }
    return read_range(archive, offset, size, hfl_output_in_memory(dst, size));
}
