/* Random access to an archive through its indexes, in memory that does not grow with its length. */
#include "frame/arguments.h"
#include "frame/decode_records.h"
#include "frame/padding.h"

enum {
    LANDMARKS_MAX = 4096
};

/* The end of a section, from which the search for content can go backwards. */
typedef struct {
    uint64_t position;
    uint64_t content_after;
} landmark;

struct hfl_archive {
    hfl_decoder *decoder;
    hfl_source source;
    hfl_input input; /* that source, or memory */
    hfl_archive_info info;
    hfl_section section;
    /* From the end of the archive to its start, one for every `spacing` sections. */
    landmark landmarks[LANDMARKS_MAX];
    size_t landmark_count;
    uint64_t spacing;

    /* The last chunk. Its buffer is exchanged for that of a worker, so that nothing is copied, other calls on
     * the decoder leave it alone, and the two together hold no more memory than the decoder alone would. */
    hfl_leftover kept;
    uint64_t kept_offset;
    hfl_scratch buffer;
};

static hfl_status read_section(hfl_archive *archive, uint64_t end) {
    hfl_decoder *decoder = archive->decoder;
    const hfl_status status =
        hfl_section_read(&archive->section, decoder->settings.kernels, &archive->input, end);
    if (status != HFL_OK) {
        /* A wrong hash is the one failure that leaves the start of the index known. */
        const uint64_t footer = end > HFL_FOOTER_SIZE ? end - HFL_FOOTER_SIZE : 0;
        decoder->error_offset = status == HFL_ERROR_CHECKSUM ? archive->section.start : footer;
    }
    return status;
}

static void note_section(hfl_archive *archive, uint64_t number, landmark end) {
    if (number == archive->spacing * LANDMARKS_MAX) {
        archive->landmark_count /= 2;
        archive->spacing *= 2;
        for (size_t i = 0; i < archive->landmark_count; i++) {
            archive->landmarks[i] = archive->landmarks[2 * i];
        }
    }
    if (number % archive->spacing == 0) {
        archive->landmarks[archive->landmark_count++] = end;
    }
}

/* Whether `closer` can come before a section that starts `content_offset` into the frame `frame_id`. */
static bool leads_to(const hfl_record *closer, uint64_t content_offset, uint32_t frame_id) {
    if (content_offset == 0) {
        return closer->last;
    }
    return !closer->last && closer->content_offset == content_offset && closer->frame_id == frame_id;
}

static hfl_status map_sections(hfl_archive *archive, uint64_t end) {
    const hfl_section *section = &archive->section;
    hfl_archive_info *info = &archive->info;
    uint64_t later_offset = 0;
    uint32_t later_id = 0;
    for (uint64_t number = 0; number == 0 || end != 0; number++) {
        const hfl_status status = read_section(archive, end);
        if (status != HFL_OK) {
            return status;
        }
        if (!leads_to(&section->closer, later_offset, later_id)) {
            return HFL_ERROR_CHUNK_ORDER;
        }
        note_section(archive, number, (landmark){end, info->content_size});
        if (__builtin_add_overflow(info->content_size, section->content_size, &info->content_size)) {
            return HFL_ERROR_OVERFLOW;
        }
        info->frames += section->closer.last;
        info->chunks += section->chunks;
        later_offset = section->content_offset;
        later_id = section->closer.frame_id;
        end = section->start;
    }
    return later_offset == 0 ? HFL_OK : HFL_ERROR_CHUNK_ORDER;
}

/* A footer ends in one to three zeros, so the last frame ends that far into the final zeros. Without a record
 * there, or with too many zeros after it, `*end` stays at the end of the input. */
static hfl_status find_end_before_padding(hfl_archive *archive, uint64_t *end) {
    uint64_t zeros = 0;
    hfl_status status = hfl_find_final_zeros(&archive->input, *end, &zeros);
    for (uint64_t candidate = zeros + HFL_FOOTER_SIZE - 1; status != HFL_ERROR_READ && candidate > zeros;
         candidate--) {
        const bool is_padded = candidate < *end && hfl_is_padding(*end - candidate, *end);
        status = is_padded ? read_section(archive, candidate) : HFL_ERROR_TRUNCATED;
        if (status == HFL_OK || status == HFL_ERROR_CHECKSUM) {
            *end = candidate;
            break;
        }
    }
    return status == HFL_ERROR_READ ? status : HFL_OK;
}

/* Seen from the end, a cut, trailing garbage and a foreign file look alike. The headers tell them apart. */
static hfl_status diagnose(hfl_archive *archive, uint64_t size, hfl_status failure) {
    hfl_decoder *decoder = archive->decoder;
    const hfl_status status = hfl_walk_headers(&decoder->walk, &archive->input, size);
    if (status == HFL_OK) {
        return failure;
    }
    decoder->error_offset = decoder->walk.position;
    return status;
}

static hfl_status map_archive(hfl_archive *archive, uint64_t size) {
    hfl_decoder *decoder = archive->decoder;
    uint64_t end = size;
    hfl_status status = HFL_OK;
    if (decoder->settings.accepts_padding) {
        status = find_end_before_padding(archive, &end);
    }
    if (status == HFL_OK) {
        hfl_decoder_reset(decoder);
        status = map_sections(archive, end);
    }
    decoder->padding = status == HFL_OK ? size - end : 0;
    return status == HFL_OK || status == HFL_ERROR_READ ? status : diagnose(archive, end, status);
}

static hfl_status open_input(hfl_archive **archive, hfl_decoder *decoder, hfl_input input, uint64_t size) {
    hfl_decoder_reset(decoder);
    hfl_archive *opened = hfl_heap_allocate(&decoder->heap, sizeof *opened);
    if (opened == NULL) {
        return HFL_ERROR_MEMORY;
    }
    opened->decoder = decoder;
    opened->input = input;
    if (input.source != NULL) {
        opened->source = *input.source;
        opened->input.source = &opened->source;
    }
    opened->info = (hfl_archive_info){0, 0, 0};
    opened->landmark_count = 0;
    opened->spacing = 1;
    opened->kept = (hfl_leftover){.holder = NULL};
    opened->kept_offset = 0;
    opened->buffer = (hfl_scratch){NULL, 0};
    const hfl_status status = map_archive(opened, size);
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
        hfl_scratch_release(&archive->buffer, heap);
        hfl_heap_release(heap, archive);
    }
}

const hfl_archive_info *hfl_archive_describe(const hfl_archive *archive) {
    return archive != NULL ? &archive->info : NULL;
}

/* The earliest landmark with less than `content_after` behind it. */
static landmark nearest_landmark(const hfl_archive *archive, uint64_t content_after) {
    size_t low = 0;
    size_t high = archive->landmark_count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (archive->landmarks[middle].content_after < content_after) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return archive->landmarks[low];
}

/* Reads the section that holds byte `offset` of the content, and tells how far into it that byte lies. */
static hfl_status find_section(hfl_archive *archive, uint64_t offset, uint64_t *offset_in_section) {
    const uint64_t from_end = archive->info.content_size - offset;
    landmark end = nearest_landmark(archive, from_end);
    while (end.content_after < from_end) {
        const hfl_status status = read_section(archive, end.position);
        if (status != HFL_OK) {
            return status;
        }
        end = (landmark){archive->section.start, end.content_after + archive->section.content_size};
    }
    *offset_in_section = end.content_after - from_end;
    return HFL_OK;
}

static void exchange_buffer(hfl_archive *archive) {
    hfl_scratch *holder = archive->kept.holder;
    if (holder != NULL) {
        const hfl_scratch own = archive->buffer;
        archive->buffer = *holder;
        *holder = own;
    }
}

static hfl_status decode_range(hfl_archive *archive, uint64_t offset, uint64_t size, hfl_output output) {
    const hfl_section *section = &archive->section;
    uint64_t within = 0;
    hfl_status status = find_section(archive, offset, &within);
    if (status != HFL_OK) {
        return status;
    }
    const hfl_range range = {hfl_section_enter(section, &archive->decoder->walk, within), size, section};
    if (size > section->content_size - within) {
        status = find_section(archive, offset + size - 1, &within);
    }
    if (status != HFL_OK) {
        return status;
    }
    hfl_decode_task task = {.input = archive->input, .output = output, .range = &range};
    exchange_buffer(archive);
    status = hfl_decode_records(archive->decoder, &task);
    archive->kept = task.leftover;
    archive->kept_offset = offset + size - task.leftover.used;
    exchange_buffer(archive);
    return status;
}

static hfl_status read_range(hfl_archive *archive, uint64_t offset, uint64_t size, hfl_output output) {
    hfl_decoder *decoder = archive->decoder;
    const uint64_t padding = decoder->padding;
    hfl_decoder_reset(decoder);
    decoder->padding = padding;
    if (offset > archive->info.content_size || size > archive->info.content_size - offset) {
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
        !hfl_buffers_are_valid(dst, size, archive->input.memory.bytes, archive->input.memory.size)) {
        return HFL_ERROR_ARGUMENT;
    }
    return read_range(archive, offset, size, hfl_output_in_memory(dst, size));
}
