#include "model/planes.h"
#include "model/segments.h"

struct hfl_segments_decoder {
    hfl_unpacker unpacker;
};

hfl_segments_decoder *hfl_segments_decoder_in(hfl_arena *arena, const hfl_block_decoder *blocks) {
    hfl_segments_decoder *decoder = hfl_arena_take(arena, sizeof *decoder);
    uint8_t *scratch = hfl_arena_take(arena, HFL_PLANES_SCRATCH_SIZE);
    if (decoder != NULL) {
        decoder->unpacker = (hfl_unpacker){blocks, scratch, 0};
    }
    return decoder;
}

static hfl_status decode_segment(const hfl_unpacker *unpacker, hfl_sections_reader *in, uint8_t *dst,
                                 size_t size, hfl_filter *filter) {
    const hfl_status status = hfl_filter_read(&in->fields, filter);
    if (status != HFL_OK) {
        return status;
    }
    if (filter->kind != HFL_FILTER_NONE && size > HFL_FILTERED_SIZE_MAX) {
        return HFL_ERROR_CORRUPT;
    }
    return hfl_filter_has_planes(*filter) ? hfl_planes_decode(unpacker, in, dst, size, *filter)
                                          : hfl_unpack(unpacker, in, dst, size, filter->kind);
}

static void report(const hfl_model_observer *observer, hfl_filter filter, size_t size,
                   const hfl_sections_reader *start, const hfl_sections_reader *end) {
    char name[HFL_FILTER_NAME_SIZE];
    hfl_filter_name(name, filter);
    observer->part(observer->opaque, name, size,
                   (size_t)(end->bulk.at - start->bulk.at) + (size_t)(end->fields.at - start->fields.at));
}

hfl_status hfl_segments_decode(hfl_segments_decoder *decoder, hfl_sections_reader *in, uint8_t *content,
                               size_t size, const hfl_model_observer *observer) {
    for (size_t done = 0; done < size;) {
        const hfl_sections_reader start = *in;
        const size_t segment_size = hfl_read_varint(&in->fields);
        if (segment_size == 0 || segment_size > size - done) {
            return HFL_ERROR_CORRUPT;
        }
        hfl_filter filter;
        const hfl_status status =
            decode_segment(&decoder->unpacker, in, content + done, segment_size, &filter);
        if (status != HFL_OK) {
            return status;
        }
        if (observer != NULL) {
            report(observer, filter, segment_size, &start, in);
        }
        done += segment_size;
    }
    return HFL_OK;
}
