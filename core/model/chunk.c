#include "model/chunk.h"

#include "model/plan/spans.h"
#include "model/values/rounding.h"

struct hfl_chunk_encoder {
    hfl_planner *planner;
    hfl_span *spans;
    uint8_t *fields;
};

struct hfl_chunk_decoder {
    hfl_payload_reader reader;
};

hfl_chunk_encoder *hfl_chunk_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks,
                                        const hfl_chunk_settings *settings) {
    const size_t chunk_size = hfl_arena_fit(arena, hfl_chunk_size_of_level(settings->level));
    hfl_chunk_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    hfl_planner *planner = hfl_planner_in(arena, blocks, settings->level, &settings->filter);
    hfl_span *spans = hfl_arena_take(arena, hfl_spans_max(chunk_size) * sizeof *spans);
    uint8_t *fields = hfl_arena_take(arena, hfl_fields_capacity(chunk_size));
    if (encoder != NULL) {
        *encoder = (hfl_chunk_encoder){planner, spans, fields};
    }
    return encoder;
}

hfl_chunk_decoder *hfl_chunk_decoder_in(hfl_arena *arena, const hfl_block_decoder *blocks) {
    hfl_chunk_decoder *decoder = hfl_arena_take(arena, sizeof *decoder);
    const hfl_payload_reader reader = hfl_payload_reader_in(arena, blocks);
    if (decoder != NULL) {
        decoder->reader = reader;
    }
    return decoder;
}

void hfl_chunk_decoder_lend(hfl_chunk_decoder *decoder, hfl_workspace workspace) {
    decoder->reader.workspace = workspace;
}

bool hfl_chunk_encode(hfl_chunk_encoder *encoder, uint8_t *payload, size_t capacity,
                      hfl_payload_layout *layout, const uint8_t *content, size_t content_size) {
    hfl_sections_writer out = {hfl_writer_over(payload, capacity),
                               hfl_writer_over(encoder->fields, hfl_fields_capacity(content_size))};
    fenv_t callers;
    hfl_rounding_hold(&callers);
    hfl_write_byte(&out.fields, HFL_MODEL_SEGMENTS);
    const bool needs_check = hfl_code_segments(encoder->planner, encoder->spans, &out, content, content_size);
    hfl_rounding_restore(&callers);
    *layout = (hfl_payload_layout){.bulk_size = (size_t)(out.bulk.at - payload),
                                   .fields_size = (size_t)(out.fields.at - encoder->fields),
                                   .bulk_needs_check = needs_check};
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
    const hfl_status status = hfl_read_payload(&decoder->reader, &in, content, content_size, observer);
    if (status != HFL_OK) {
        return status;
    }
    return consumed_exactly(&in.bulk) && consumed_exactly(&in.fields) ? HFL_OK : HFL_ERROR_CORRUPT;
}
