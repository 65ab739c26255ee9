#include "model/segments.h"

struct hfl_segments_encoder {
    const hfl_block_encoder *blocks;
};

struct hfl_segments_decoder {
    const hfl_block_decoder *blocks;
};

enum {
    FILTER_NONE = 0
};

hfl_status hfl_filter_choice_parse(hfl_filter_choice *choice, const char *name) {
    choice->automatic = name == NULL || strcmp(name, "auto") == 0;
    return choice->automatic || strcmp(name, "none") == 0 ? HFL_OK : HFL_ERROR_FILTER_UNKNOWN;
}

hfl_segments_encoder *hfl_segments_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks) {
    hfl_segments_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    if (encoder != NULL) {
        encoder->blocks = blocks;
    }
    return encoder;
}

hfl_segments_decoder *hfl_segments_decoder_in(hfl_arena *arena, const hfl_block_decoder *blocks) {
    hfl_segments_decoder *decoder = hfl_arena_take(arena, sizeof *decoder);
    if (decoder != NULL) {
        decoder->blocks = blocks;
    }
    return decoder;
}

void hfl_segments_encode(hfl_segments_encoder *encoder, hfl_sections_writer *out, const uint8_t *content,
                         size_t size, const hfl_filter_choice *choice) {
    (void)choice;
    hfl_write_byte(&out->fields, FILTER_NONE);
    hfl_write_varint(&out->fields, size);
    hfl_stream_encode(encoder->blocks, out, content, size, HFL_FAVOUR_SPEED);
}

hfl_status hfl_segments_decode(hfl_segments_decoder *decoder, hfl_sections_reader *in, uint8_t *content,
                               size_t size, const hfl_model_observer *observer) {
    for (size_t done = 0; done < size;) {
        const hfl_sections_reader start = *in;
        if (hfl_read_byte(&in->fields) != FILTER_NONE) {
            return HFL_ERROR_NEWER_VERSION;
        }
        const size_t part = hfl_read_varint(&in->fields);
        if (part == 0 || part > size - done) {
            return HFL_ERROR_CORRUPT;
        }
        const hfl_status status = hfl_stream_decode(decoder->blocks, in, content + done, part);
        if (status != HFL_OK) {
            return status;
        }
        if (observer != NULL) {
            observer->part(observer->opaque, "none", part,
                           (size_t)(in->bulk.at - start.bulk.at) + (size_t)(in->fields.at - start.fields.at));
        }
        done += part;
    }
    return HFL_OK;
}
