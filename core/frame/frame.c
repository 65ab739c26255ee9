#include "frame/frame.h"

void hfl_frame_identify(hfl_frame *frame, const hfl_record *record) {
    frame->id = record->frame_id;
    frame->window_bits = record->window_bits;
    frame->is_patch = record->is_patch;
}

void hfl_frame_reset(hfl_frame *frame) {
    frame->content_size = 0;
    hfl_frame_identify(frame, &(hfl_record){.frame_id = 0});
    frame->distance = 0;
    frame->listed = 0;
}

static uint32_t id_with(const hfl_frame *frame, const hfl_record *record) {
    if (hfl_frame_is_open(frame)) {
        return frame->id;
    }
    return record->is_patch ? record->frame_id : (uint32_t)record->hash;
}

void hfl_frame_place(const hfl_frame *frame, hfl_record *record) {
    record->content_offset = frame->content_size;
    record->frame_id = id_with(frame, record);
    record->distance = frame->distance;
}

hfl_record hfl_frame_index(const hfl_kernels *kernels, const hfl_frame *frame, bool last) {
    const size_t size = frame->listed * HFL_ENTRY_SIZE;
    return (hfl_record){.kind = HFL_RECORD_INDEX,
                        .last = last,
                        .body_size = size,
                        .hash = kernels->hash(frame->entries, size)};
}

hfl_status hfl_frame_check(const hfl_kernels *kernels, const hfl_frame *frame, const hfl_record *record) {
    if (hfl_frame_is_open(frame) && record->content_offset == 0 && record->frame_id != frame->id) {
        return HFL_ERROR_TRUNCATED; /* another frame starts where this one was cut */
    }
    if (record->content_offset != frame->content_size || record->distance != frame->distance ||
        record->frame_id != id_with(frame, record)) {
        return HFL_ERROR_CHUNK_ORDER;
    }
    if (hfl_frame_is_open(frame) &&
        (record->window_bits != frame->window_bits || record->is_patch != frame->is_patch)) {
        return HFL_ERROR_CHUNK_ORDER;
    }
    if (hfl_record_is_chunk(record)) {
        return frame->listed < HFL_SECTION_CHUNKS ? HFL_OK : HFL_ERROR_CHUNK_ORDER;
    }
    const hfl_record expected = hfl_frame_index(kernels, frame, record->last);
    return record->body_size == expected.body_size && record->hash == expected.hash ? HFL_OK
                                                                                    : HFL_ERROR_CHUNK_ORDER;
}

void hfl_frame_advance(hfl_frame *frame, const hfl_record *record) {
    if (record->last) {
        hfl_frame_reset(frame);
        return;
    }
    if (hfl_record_is_chunk(record)) {
        hfl_entry_write(frame->entries, frame->listed++, record);
    } else {
        frame->listed = 0;
    }
    hfl_frame_identify(frame, record);
    frame->content_size += record->content_size;
    frame->distance += (uint32_t)hfl_record_size(record);
}
