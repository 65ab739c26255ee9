#include "model/read.h"

#include "model/matches/matches.h"
#include "model/methods.h"
#include "model/transforms/values.h"

/* A stream passes through at most one transform of each depth. */
static size_t scratch_size(const hfl_arena *arena) {
    size_t most[HFL_DEPTH_MAX] = {0};
    size_t total = 0;
    const hfl_method *method;
    for (size_t i = 0; (method = hfl_method_at(i)) != NULL; i++) {
        if (method->memory != NULL) {
            const size_t size =
                hfl_arena_fit(arena, method->capped ? HFL_CAPPED_SIZE_MAX : HFL_CHUNK_SIZE_MAX);
            most[method->depth] = hfl_max(most[method->depth], method->memory(size));
        }
    }
    for (size_t depth = 0; depth < HFL_DEPTH_MAX; depth++) {
        total += hfl_round_up(most[depth], HFL_ALIGNMENT);
    }
    return total;
}

hfl_payload_reader hfl_payload_reader_in(hfl_arena *arena, const hfl_block_decoder *blocks) {
    hfl_payload_reader reader = {.blocks = blocks};
    reader.matches = hfl_matches_decoder_in(arena, blocks);
    reader.tiles = hfl_tiles_in(arena, &blocks->kernels->filter);
    const size_t size = scratch_size(arena);
    uint8_t *scratch = hfl_arena_take(arena, size);
    if (scratch != NULL) {
        reader.scratch = hfl_writer_over(scratch, size);
    }
    return reader;
}

static const hfl_method *method_of(unsigned id) {
    const hfl_method *method;
    for (size_t i = 0; (method = hfl_method_at(i)) != NULL; i++) {
        if (method->id == id) {
            return method;
        }
    }
    return hfl_is_old_values_id(id) ? &hfl_values_transform : NULL;
}

/* Reads the stream whose id, depth and size are in `from`. */
static hfl_status read_body(hfl_reading *from, uint8_t *dst, const uint8_t **view) {
    const hfl_method *method = method_of(from->id);
    if (from->in->fields.failed || method == NULL) {
        return from->in->fields.failed ? HFL_ERROR_CORRUPT : HFL_ERROR_NEWER_VERSION;
    }
    if (!hfl_method_takes(method, from->depth, from->size) || (method->wide && from->size == 0)) {
        return HFL_ERROR_CORRUPT;
    }
    from->form = (hfl_form){.method = method};
    if (view != NULL) {
        *view = dst;
        if (method == &hfl_blocks_coder) {
            return hfl_stream_view(from->blocks, from->in, dst, from->size, view);
        }
    }
    return method->read(from, dst);
}

static hfl_status read_stream(const hfl_reading *outer, uint8_t *dst, size_t size, const uint8_t **view) {
    hfl_reading from = *outer;
    from.id = hfl_read_byte(&from.in->fields);
    from.depth = hfl_depth_below(outer->form.method, outer->depth);
    from.size = size;
    return size <= outer->size ? read_body(&from, dst, view) : HFL_ERROR_CORRUPT;
}

static void report(const hfl_model_observer *observer, const hfl_reading *segment,
                   const hfl_sections_reader *start) {
    char room[HFL_SHAPE_NAME_SIZE];
    const hfl_sections_reader *end = segment->in;
    observer->part(observer->opaque, hfl_form_name(room, &segment->form), segment->size,
                   (size_t)(end->bulk.at - start->bulk.at) + (size_t)(end->fields.at - start->fields.at));
}

hfl_status hfl_read_payload(const hfl_payload_reader *reader, hfl_sections_reader *in, uint8_t *content,
                            size_t size, const hfl_model_observer *observer) {
    const unsigned model = hfl_read_byte(&in->fields);
    if (model != HFL_MODEL_SEGMENTS && model != HFL_MODEL_MATCHES) {
        return HFL_ERROR_NEWER_VERSION;
    }
    for (size_t done = 0; done < size;) {
        const hfl_sections_reader start = *in;
        hfl_reading segment = {reader->blocks,
                               &reader->tiles,
                               reader->matches,
                               reader->workspace,
                               in,
                               reader->scratch,
                               .depth = HFL_DEPTH_SEGMENT,
                               .stream = read_stream};
        segment.size = model == HFL_MODEL_SEGMENTS ? hfl_read_varint(&in->fields) : size;
        segment.id = model == HFL_MODEL_SEGMENTS ? hfl_read_byte(&in->fields) : hfl_matches_coder.id;
        if (segment.size == 0 || segment.size > size - done) {
            return HFL_ERROR_CORRUPT;
        }
        const hfl_status status = read_body(&segment, content + done, NULL);
        if (status != HFL_OK) {
            return status;
        }
        if (observer != NULL) {
            report(observer, &segment, &start);
        }
        done += segment.size;
    }
    return HFL_OK;
}
