#include "model/chunk.h"

#include "model/matches/matches.h"

/* The first byte of the fields. */
typedef enum {
    MODEL_SEGMENTS = 0,
    MODEL_MATCHES = 1
} chunk_model;

enum {
    LEVEL_1_CHUNK_SIZE = 1 << 20,
    /* Fields take a few hundred bytes a block. A chunk whose fields would pass this share of the level's
     * chunk size is reported as not fitting, whatever the capacity. */
    FIELDS_SHARE = 8
};

struct hfl_chunk_encoder {
    hfl_chunk_settings settings;
    hfl_segments_encoder *segments;
    uint8_t *fields;
    size_t fields_capacity;
    /* Both are NULL at level 1. */
    hfl_matches_encoder *matches;
    uint8_t *rival_payload;
};

struct hfl_chunk_decoder {
    hfl_segments_decoder *segments;
    hfl_matches_decoder *matches;
    hfl_workspace workspace;
};

size_t hfl_chunk_size_of_level(int level) {
    return level < HFL_MATCH_LEVEL_MIN ? LEVEL_1_CHUNK_SIZE : hfl_matches_chunk_size(level);
}

hfl_chunk_encoder *hfl_chunk_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks,
                                        const hfl_chunk_settings *settings) {
    const size_t chunk_size = hfl_chunk_size_of_level(settings->level);
    hfl_chunk_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    hfl_chunk_encoder parts = {.settings = *settings, .fields_capacity = chunk_size / FIELDS_SHARE};
    parts.segments = hfl_segments_encoder_in(arena, blocks);
    parts.fields = hfl_arena_take(arena, parts.fields_capacity);
    if (settings->level >= HFL_MATCH_LEVEL_MIN) {
        parts.matches = hfl_matches_encoder_in(arena, blocks, settings->level);
        parts.rival_payload = hfl_arena_take(arena, chunk_size);
    }
    if (encoder != NULL) {
        *encoder = parts;
    }
    return encoder;
}

hfl_chunk_decoder *hfl_chunk_decoder_in(hfl_arena *arena, const hfl_block_decoder *blocks) {
    hfl_chunk_decoder *decoder = hfl_arena_take(arena, sizeof *decoder);
    hfl_segments_decoder *segments = hfl_segments_decoder_in(arena, blocks);
    hfl_matches_decoder *matches = hfl_matches_decoder_in(arena, blocks);
    if (decoder != NULL) {
        *decoder = (hfl_chunk_decoder){.segments = segments, .matches = matches};
    }
    return decoder;
}

void hfl_chunk_decoder_lend(hfl_chunk_decoder *decoder, hfl_workspace workspace) {
    decoder->workspace = workspace;
}

static size_t payload_size(const hfl_payload_layout *layout) {
    return layout->bulk_size + layout->fields_size;
}

/* A larger chunk is cut where level 1 would cut it, so that it gets the same filters and the same size. */
static void encode_segments(hfl_chunk_encoder *encoder, hfl_sections_writer *out, const uint8_t *content,
                            size_t size) {
    for (size_t done = 0; done < size && !hfl_sections_overflowed(out); done += LEVEL_1_CHUNK_SIZE) {
        hfl_segments_encode(encoder->segments, out, content + done, hfl_min(size - done, LEVEL_1_CHUNK_SIZE),
                            &encoder->settings.filter);
    }
}

static bool encode_as(chunk_model model, hfl_chunk_encoder *encoder, uint8_t *payload, size_t capacity,
                      hfl_payload_layout *layout, const uint8_t *content, size_t content_size) {
    hfl_sections_writer out = {hfl_writer_over(payload, capacity),
                               hfl_writer_over(encoder->fields, encoder->fields_capacity)};
    hfl_write_byte(&out.fields, model);
    if (model == MODEL_MATCHES) {
        hfl_matches_encode(encoder->matches, &out, content, content_size, encoder->settings.level);
    } else {
        encode_segments(encoder, &out, content, content_size);
    }
    *layout = (hfl_payload_layout){.bulk_size = (size_t)(out.bulk.at - payload),
                                   .fields_size = (size_t)(out.fields.at - encoder->fields),
                                   .bulk_needs_check = model == MODEL_MATCHES};
    hfl_write_bytes(&out.bulk, encoder->fields, layout->fields_size);
    return !hfl_sections_overflowed(&out);
}

bool hfl_chunk_encode(hfl_chunk_encoder *encoder, uint8_t *payload, size_t capacity,
                      hfl_payload_layout *layout, const uint8_t *content, size_t content_size) {
    if (encoder->matches == NULL ||
        !encode_as(MODEL_MATCHES, encoder, payload, hfl_min(capacity, content_size), layout, content,
                   content_size)) {
        return encode_as(MODEL_SEGMENTS, encoder, payload, capacity, layout, content, content_size);
    }
    /* The filters get only as much room as the matches took, so they give up early where they lose by far. */
    hfl_payload_layout rival;
    if (encode_as(MODEL_SEGMENTS, encoder, encoder->rival_payload, payload_size(layout), &rival, content,
                  content_size)) {
        memcpy(payload, encoder->rival_payload, payload_size(&rival));
        *layout = rival;
    }
    return true;
}

static bool consumed_exactly(const hfl_reader *section) {
    return !section->failed && hfl_reader_left(section) == 0;
}

static hfl_status decode_model(hfl_chunk_decoder *decoder, hfl_sections_reader *in, uint8_t *content,
                               size_t content_size, const hfl_model_observer *observer) {
    const size_t coded_size = hfl_reader_left(&in->bulk) + hfl_reader_left(&in->fields);
    const unsigned model = hfl_read_byte(&in->fields);
    if (in->fields.failed) {
        return HFL_ERROR_CORRUPT;
    }
    if (model == MODEL_SEGMENTS) {
        return hfl_segments_decode(decoder->segments, in, content, content_size, observer);
    }
    if (model != MODEL_MATCHES) {
        return HFL_ERROR_NEWER_VERSION;
    }
    const hfl_status status = hfl_matches_decode(decoder->matches, in, content, content_size);
    if (status == HFL_OK && observer != NULL) {
        observer->part(observer->opaque, "matches", content_size, coded_size);
    }
    return status;
}

hfl_status hfl_chunk_decode(hfl_chunk_decoder *decoder, uint8_t *content, size_t content_size,
                            const uint8_t *payload, const hfl_payload_layout *layout,
                            const hfl_model_observer *observer) {
    const uint8_t *fields = payload + layout->bulk_size;
    hfl_sections_reader in = {hfl_reader_over(payload, layout->bulk_size),
                              hfl_reader_over(fields, layout->fields_size), fields + layout->fields_size};
    const hfl_status status = decode_model(decoder, &in, content, content_size, observer);
    if (status != HFL_OK) {
        return status;
    }
    return consumed_exactly(&in.bulk) && consumed_exactly(&in.fields) ? HFL_OK : HFL_ERROR_CORRUPT;
}
