#include "frame/section.h"

static hfl_status read_closer(hfl_record *closer, const hfl_kernels *kernels, const hfl_input *input,
                              uint64_t end) {
    uint8_t bytes[HFL_HEADER_SIZE];
    if (end < HFL_HEADER_SIZE + HFL_FOOTER_SIZE) {
        return HFL_ERROR_CORRUPT;
    }
    hfl_status status = hfl_input_copy(input, end - HFL_FOOTER_SIZE, HFL_FOOTER_SIZE, bytes);
    if (status != HFL_OK) {
        return status;
    }
    const uint32_t size = hfl_load_le32(bytes);
    if (size < HFL_HEADER_SIZE || size > end) {
        return HFL_ERROR_CORRUPT;
    }
    status = hfl_input_copy(input, end - size, HFL_HEADER_SIZE, bytes);
    if (status != HFL_OK) {
        return status;
    }
    const bool valid = hfl_header_read(kernels, closer, bytes, HFL_HEADER_SIZE) == HFL_OK &&
                       hfl_footer_size(closer) != 0 && hfl_record_size(closer) == size;
    return valid ? HFL_OK : HFL_ERROR_CORRUPT;
}

/* Moves the start of the section back from its index, over the chunks that are listed there. */
static hfl_status span_listed_chunks(hfl_section *section) {
    for (size_t i = 0; i < section->chunks; i++) {
        const hfl_entry entry = hfl_entry_read(section->entries, i);
        if (entry.body_size == 0 || entry.body_size > entry.content_size ||
            entry.content_size > HFL_CHUNK_SIZE_MAX || entry.content_size > section->content_offset ||
            HFL_HEADER_SIZE + entry.body_size > section->start) {
            return HFL_ERROR_CORRUPT;
        }
        section->start -= HFL_HEADER_SIZE + entry.body_size;
        section->content_offset -= entry.content_size;
        section->content_size += entry.content_size;
    }
    return HFL_OK;
}

hfl_status hfl_section_read(hfl_section *section, const hfl_kernels *kernels, const hfl_input *input,
                            uint64_t end) {
    hfl_record *closer = &section->closer;
    hfl_status status = read_closer(closer, kernels, input, end);
    if (status != HFL_OK) {
        return status;
    }
    section->start = end - hfl_record_size(closer);
    section->end = end;
    section->content_offset = closer->content_offset;
    section->content_size = closer->content_size;
    if (hfl_record_is_chunk(closer)) {
        section->chunks = 1;
        hfl_entry_write(section->entries, 0, closer);
        return HFL_OK;
    }
    section->chunks = closer->body_size / HFL_ENTRY_SIZE;
    status = hfl_input_copy(input, section->start + HFL_HEADER_SIZE, closer->body_size, section->entries);
    if (status != HFL_OK) {
        return status;
    }
    if (kernels->hash(section->entries, closer->body_size) != closer->hash) {
        return HFL_ERROR_CHECKSUM;
    }
    return span_listed_chunks(section);
}

size_t hfl_section_enter(const hfl_section *section, hfl_walk *walk, uint64_t offset) {
    hfl_frame *frame = &walk->frame;
    walk->position = section->start;
    frame->content_size = section->content_offset;
    for (frame->listed = 0;; frame->listed++) {
        const hfl_entry entry = hfl_entry_read(section->entries, frame->listed);
        if (offset < entry.content_size) {
            break;
        }
        offset -= entry.content_size;
        frame->content_size += entry.content_size;
        walk->position += HFL_HEADER_SIZE + entry.body_size;
    }
    memcpy(frame->entries, section->entries, frame->listed * HFL_ENTRY_SIZE);
    const uint64_t closer_position = section->end - hfl_record_size(&section->closer);
    hfl_frame_identify(frame, &section->closer);
    frame->distance = section->closer.distance - (uint32_t)(closer_position - walk->position);
    return (size_t)offset;
}

bool hfl_section_agrees(const hfl_section *section, const hfl_walk *walk, const hfl_record *record) {
    if (walk->position < section->start) {
        return true;
    }
    const size_t index = walk->frame.listed;
    return index < section->chunks && hfl_entry_lists(hfl_entry_read(section->entries, index), record);
}
