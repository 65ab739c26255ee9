#include "model/read.h"

#include "model/filters/names.h"
#include "model/filters/rounding.h"
#include "model/filters/sequence.h"
#include "model/planes.h"
#include "model/sorting/sorting.h"

hfl_payload_reader hfl_payload_reader_in(hfl_arena *arena, const hfl_block_decoder *blocks) {
    hfl_payload_reader reader = {.blocks = blocks};
    reader.matches = hfl_matches_decoder_in(arena, blocks);
    reader.tiles = hfl_tiles_in(arena, &blocks->kernels->filter);
    reader.scratch = hfl_arena_take(arena, hfl_segment_scratch_size(arena));
    return reader;
}

/* One stream being read. */
typedef struct {
    const hfl_payload_reader *reader;
    hfl_sections_reader *in;
    uint8_t *scratch; /* what the streams around this one have left */
    unsigned depth;   /* of packing */
} stream_reader;

static hfl_status read_stream(stream_reader from, uint8_t *dst, size_t size, const uint8_t **view);

/* The escapes are always copied, since the kernels read past them. */
static hfl_status read_packed(stream_reader from, hfl_filter_kind kind, uint8_t *dst, size_t size) {
    hfl_packed packed = hfl_packed_over(from.scratch, kind, size);
    if (from.depth == HFL_PACKING_DEPTH_MAX || !hfl_packed_read(&from.in->fields, &packed)) {
        return HFL_ERROR_CORRUPT;
    }
    const stream_reader inner = {from.reader, from.in, hfl_packed_end(&packed), from.depth + 1};
    const uint8_t *groups;
    hfl_status status = read_stream(inner, packed.groups, packed.groups_size, &groups);
    if (status == HFL_OK) {
        status = read_stream(inner, packed.escapes, hfl_packed_escapes_size(&packed), NULL);
    }
    if (status != HFL_OK) {
        return status;
    }
    return hfl_unpack(from.reader->tiles.kernels, dst, &packed, groups) ? HFL_OK : HFL_ERROR_CORRUPT;
}

/* A stream whose id has been read. */
static hfl_status read_coded(stream_reader from, hfl_filter_kind kind, uint8_t *dst, size_t size) {
    const hfl_payload_reader *reader = from.reader;
    switch (kind) {
    case HFL_FILTER_NONE:
        return hfl_stream_decode(reader->blocks, from.in, dst, size);
    case HFL_FILTER_PAIRS:
    case HFL_FILTER_SPARSE:
        return read_packed(from, kind, dst, size);
    case HFL_FILTER_MATCHES:
        return size == 0 ? HFL_ERROR_CORRUPT : hfl_matches_decode(reader->matches, from.in, dst, size);
    case HFL_FILTER_SORTED:
        return size == 0 ? HFL_ERROR_CORRUPT
                         : hfl_sorting_decode(reader->blocks, reader->workspace, from.in, dst, size);
    default:
        return HFL_ERROR_CORRUPT;
    }
}

/* With a `view`, stored bytes stay in the bulk and are not copied to `dst`. */
static hfl_status read_stream(stream_reader from, uint8_t *dst, size_t size, const uint8_t **view) {
    hfl_filter filter;
    bool basic;
    const hfl_status status = hfl_filter_read(&from.in->fields, &filter, &basic);
    if (status != HFL_OK) {
        return status;
    }
    if (view != NULL) {
        *view = dst;
        if (filter.kind == HFL_FILTER_NONE) {
            return hfl_stream_view(from.reader->blocks, from.in, dst, size, view);
        }
    }
    return read_coded(from, filter.kind, dst, size);
}

static hfl_status read_planes(stream_reader from, const hfl_planes_layout *layout,
                              const hfl_stored_mask *stored, const uint8_t *streams[]) {
    for (size_t k = 0; k < layout->streams; k++) {
        if (hfl_is_stored(stored, k)) {
            streams[k] = hfl_read_bytes(&from.in->bulk, layout->stream_size);
        }
    }
    hfl_status status = from.in->bulk.failed ? HFL_ERROR_CORRUPT : HFL_OK;
    for (size_t k = 0; k < layout->streams && status == HFL_OK; k++) {
        if (!hfl_is_stored(stored, k)) {
            uint8_t *stream = from.scratch;
            from.scratch += hfl_stream_room(layout);
            status = read_stream(from, stream, layout->stream_size, &streams[k]);
        }
    }
    return status;
}

static bool read_stored_mask(hfl_reader *fields, const hfl_planes_layout *layout, hfl_stored_mask *stored) {
    const uint8_t *bits = hfl_read_bytes(fields, layout->mask_size);
    if (bits == NULL) {
        return false;
    }
    memcpy(stored->bits, bits, layout->mask_size);
    return bits[layout->mask_size - 1] >> ((layout->streams - 1) % 8 + 1) == 0;
}

static hfl_status read_values(stream_reader from, const hfl_filter *filter, bool basic, uint8_t *dst,
                              size_t size) {
    const size_t head = hfl_read_byte(&from.in->fields);
    if (head < hfl_least_head(filter, basic) || head > size) {
        return HFL_ERROR_CORRUPT;
    }
    const hfl_planes_layout layout = hfl_lay_out_planes(filter, basic, size, head);
    hfl_stored_mask stored;
    if (layout.values.count == 0 || !read_stored_mask(&from.in->fields, &layout, &stored)) {
        return HFL_ERROR_CORRUPT;
    }
    const uint8_t *ends = hfl_read_bytes(&from.in->bulk, head + layout.tail);
    const uint8_t *streams[HFL_STRIDE_MAX];
    const hfl_status status = ends != NULL ? read_planes(from, &layout, &stored, streams) : HFL_ERROR_CORRUPT;
    if (status != HFL_OK) {
        return status;
    }
    memcpy(dst, ends, head);
    fenv_t callers;
    if (filter->decimal) {
        hfl_rounding_hold(&callers);
    }
    hfl_join_values(&from.reader->tiles, &layout.values, dst + head, streams);
    if (filter->decimal) {
        hfl_rounding_restore(&callers);
    }
    memcpy(dst + size - layout.tail, ends + head, layout.tail);
    return HFL_OK;
}

static hfl_status read_sequence(stream_reader from, uint8_t *dst, size_t size) {
    const unsigned line_end = hfl_read_byte(&from.in->fields);
    if (line_end > 1) {
        return HFL_ERROR_NEWER_VERSION;
    }
    hfl_sequence sequence = {.crlf = line_end == 1};
    from.scratch = hfl_sequence_over(&sequence, from.scratch, size);
    for (unsigned k = 0; k < HFL_SEQUENCE_PARTS; k++) {
        sequence.sizes[k] = hfl_read_varint(&from.in->fields);
        const hfl_status status = sequence.sizes[k] <= hfl_sequence_stream_max(k, size)
                                      ? read_stream(from, sequence.streams[k], sequence.sizes[k], NULL)
                                      : HFL_ERROR_CORRUPT;
        if (status != HFL_OK) {
            return status;
        }
    }
    return hfl_join_sequence(from.reader->tiles.kernels, dst, size, &sequence) ? HFL_OK : HFL_ERROR_CORRUPT;
}

static hfl_status read_segment(stream_reader from, hfl_filter *filter, uint8_t *dst, size_t size) {
    bool basic;
    const hfl_status status = hfl_filter_read(&from.in->fields, filter, &basic);
    if (status != HFL_OK) {
        return status;
    }
    if (hfl_kind_is_capped(filter->kind) && size > HFL_FILTERED_SIZE_MAX) {
        return HFL_ERROR_CORRUPT;
    }
    return filter->kind == HFL_FILTER_VALUES     ? read_values(from, filter, basic, dst, size)
           : filter->kind == HFL_FILTER_SEQUENCE ? read_sequence(from, dst, size)
                                                 : read_coded(from, filter->kind, dst, size);
}

static void report(const hfl_model_observer *observer, const hfl_filter *filter, size_t size,
                   const hfl_sections_reader *start, const hfl_sections_reader *end) {
    if (observer != NULL) {
        char name[HFL_FILTER_NAME_SIZE];
        hfl_filter_name(name, filter);
        observer->part(observer->opaque, name, size,
                       (size_t)(end->bulk.at - start->bulk.at) + (size_t)(end->fields.at - start->fields.at));
    }
}

static hfl_status read_segments(stream_reader from, uint8_t *content, size_t size,
                                const hfl_model_observer *observer) {
    for (size_t done = 0; done < size;) {
        const hfl_sections_reader start = *from.in;
        const size_t segment_size = hfl_read_varint(&from.in->fields);
        if (segment_size == 0 || segment_size > size - done) {
            return HFL_ERROR_CORRUPT;
        }
        hfl_filter filter;
        const hfl_status status = read_segment(from, &filter, content + done, segment_size);
        if (status != HFL_OK) {
            return status;
        }
        report(observer, &filter, segment_size, &start, from.in);
        done += segment_size;
    }
    return HFL_OK;
}

hfl_status hfl_read_payload(const hfl_payload_reader *reader, hfl_sections_reader *in, uint8_t *content,
                            size_t size, const hfl_model_observer *observer) {
    const stream_reader from = {reader, in, reader->scratch, 0};
    const hfl_sections_reader start = *in;
    const unsigned model = hfl_read_byte(&in->fields);
    if (model == HFL_MODEL_SEGMENTS) {
        return read_segments(from, content, size, observer);
    }
    if (model != HFL_MODEL_MATCHES) {
        return HFL_ERROR_NEWER_VERSION;
    }
    const hfl_filter matches = hfl_filter_of_kind(HFL_FILTER_MATCHES);
    const hfl_status status = read_coded(from, matches.kind, content, size);
    if (status == HFL_OK) {
        report(observer, &matches, size, &start, in);
    }
    return status;
}
