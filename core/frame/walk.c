#include "frame/walk.h"

void hfl_walk_start(hfl_walk *walk, const hfl_kernels *kernels) {
    walk->kernels = kernels;
    walk->position = 0;
    walk->content_size = 0;
    walk->frames = 0;
    walk->chunks = 0;
    walk->largest_chunk = 0;
    hfl_frame_reset(&walk->frame);
}

hfl_status hfl_cause_of_bad_header(hfl_status status, uint64_t position, bool in_frame) {
    if (status != HFL_ERROR_NOT_HUFFLANE || position == 0) {
        return status;
    }
    return in_frame ? HFL_ERROR_CORRUPT : HFL_ERROR_TRAILING_DATA;
}

hfl_status hfl_walk_inspect(const hfl_walk *walk, hfl_record *record, hfl_span header) {
    const hfl_status status = hfl_header_read(walk->kernels, record, header.bytes, header.size);
    if (status != HFL_OK) {
        return hfl_cause_of_bad_header(status, walk->position, hfl_frame_is_open(&walk->frame));
    }
    return hfl_frame_check(walk->kernels, &walk->frame, record);
}

void hfl_walk_advance(hfl_walk *walk, const hfl_record *record) {
    walk->position += hfl_record_size(record);
    walk->content_size += record->content_size;
    walk->frames += !hfl_frame_is_open(&walk->frame);
    walk->chunks += hfl_record_is_chunk(record);
    walk->largest_chunk = hfl_max(walk->largest_chunk, record->content_size);
    hfl_frame_advance(&walk->frame, record);
}

static hfl_status step_over_record(hfl_walk *walk, const hfl_input *input, uint64_t size) {
    const uint64_t left = size - walk->position;
    uint8_t buffer[HFL_HEADER_SIZE];
    hfl_span header;
    hfl_record record;
    hfl_status status = hfl_input_fetch(input, walk->position,
                                        left < sizeof buffer ? (size_t)left : sizeof buffer, buffer, &header);
    if (status == HFL_OK) {
        status = hfl_walk_inspect(walk, &record, header);
    }
    if (status == HFL_OK && hfl_record_size(&record) <= left) {
        hfl_walk_advance(walk, &record);
    } else if (status == HFL_OK || (status == HFL_ERROR_TRUNCATED && left < HFL_HEADER_SIZE)) {
        walk->position = size;
        return HFL_ERROR_TRUNCATED;
    }
    return status;
}

hfl_status hfl_walk_frame(hfl_walk *walk, const hfl_input *input, uint64_t size) {
    hfl_status status;
    do {
        status = step_over_record(walk, input, size);
    } while (status == HFL_OK && hfl_frame_is_open(&walk->frame));
    return status;
}

hfl_status hfl_walk_headers(hfl_walk *walk, const hfl_input *input, uint64_t size) {
    hfl_status status;
    do {
        status = hfl_walk_frame(walk, input, size);
    } while (status == HFL_OK && walk->position < size);
    return status;
}
