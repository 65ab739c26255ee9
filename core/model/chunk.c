#include "model/chunk.h"

/* The first byte of the fields. */
enum {
    MODEL_SEGMENTS = 0
};

/* Fields take a few hundred bytes a block. A chunk whose fields would pass this share of the level's chunk
 * size is reported as not fitting, whatever the capacity. */
enum {
    FIELDS_SHARE = 8
};

struct hfl_chunk_encoder {
    hfl_chunk_settings settings;
    hfl_segments_encoder *segments;
    uint8_t *fields;
    size_t fields_capacity;
};

struct hfl_chunk_decoder {
    hfl_segments_decoder *segments;
};

size_t hfl_chunk_size_of_level(int level) {
    (void)level;
    return (size_t)1 << 20;
}

hfl_chunk_encoder *hfl_chunk_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks,
                                        const hfl_chunk_settings *settings) {
    hfl_chunk_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    hfl_chunk_encoder parts = {.settings = *settings};
    parts.segments = hfl_segments_encoder_in(arena, blocks);
    parts.fields_capacity = hfl_chunk_size_of_level(settings->level) / FIELDS_SHARE;
    parts.fields = hfl_arena_take(arena, parts.fields_capacity);
    if (encoder != NULL) {
        *encoder = parts;
    }
    return encoder;
}

hfl_chunk_decoder *hfl_chunk_decoder_in(hfl_arena *arena, const hfl_block_decoder *blocks) {
    hfl_chunk_decoder *decoder = hfl_arena_take(arena, sizeof *decoder);
    hfl_segments_decoder *segments = hfl_segments_decoder_in(arena, blocks);
    if (decoder != NULL) {
        *decoder = (hfl_chunk_decoder){segments};
    }
    return decoder;
}

bool hfl_chunk_encode(hfl_chunk_encoder *encoder, uint8_t *payload, size_t capacity,
                      hfl_payload_layout *layout, const uint8_t *content, size_t content_size) {
    hfl_sections_writer out = {hfl_writer_over(payload, capacity),
                               hfl_writer_over(encoder->fields, encoder->fields_capacity)};
    hfl_write_byte(&out.fields, MODEL_SEGMENTS);
    hfl_segments_encode(encoder->segments, &out, content, content_size, &encoder->settings.filter);

    *layout = (hfl_payload_layout){.bulk_size = (size_t)(out.bulk.at - payload),
                                   .fields_size = (size_t)(out.fields.at - encoder->fields)};
    hfl_write_bytes(&out.bulk, encoder->fields, layout->fields_size);
    return !hfl_sections_overflowed(&out);
}

static bool consumed_exactly(const hfl_reader *section) {
    return !section->failed && hfl_reader_left(section) == 0;
}

hfl_status hfl_chunk_decode(hfl_chunk_decoder *decoder, uint8_t *content, size_t content_size,
                            const uint8_t *payload, const hfl_payload_layout *layout,
                            const hfl_model_observer *observer) {
    const uint8_t *fields = payload + layout->bulk_size;
    hfl_sections_reader in = {hfl_reader_over(payload, layout->bulk_size),
                              hfl_reader_over(fields, layout->fields_size), fields + layout->fields_size};
    const unsigned model = hfl_read_byte(&in.fields);
    if (in.fields.failed) {
        return HFL_ERROR_CORRUPT;
    }
    if (model != MODEL_SEGMENTS) {
        return HFL_ERROR_NEWER_VERSION;
    }
    const hfl_status status = hfl_segments_decode(decoder->segments, &in, content, content_size, observer);
    if (status != HFL_OK) {
        return status;
    }
    return consumed_exactly(&in.bulk) && consumed_exactly(&in.fields) ? HFL_OK : HFL_ERROR_CORRUPT;
}
