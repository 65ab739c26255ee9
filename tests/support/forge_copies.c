#include "support/forge_copies.h"

#include <stdlib.h>

#include "frame/body.h"
#include "frame/encoder.h"

static const hfl_block_encoder *blocks_of(forged_frame *forged) {
    if (forged->encoder == NULL && hfl_encoder_create(&forged->encoder, NULL) != HFL_OK) {
        abort();
    }
    return &forged->encoder->workers[0].blocks;
}

static void write_record(forged_frame *forged, hfl_record record, const uint8_t *body) {
    const hfl_kernels *kernels = blocks_of(forged)->kernels;
    uint8_t header[HFL_HEADER_SIZE];
    uint8_t footer[HFL_FOOTER_SIZE];
    record.window_bits = forged->window_bits;
    record.is_patch = forged->reference.size != 0;
    record.frame_id = (uint32_t)kernels->hash(forged->reference.bytes, forged->reference.size);
    hfl_frame_place(&forged->frame, &record);
    hfl_header_write(kernels, header, &record);
    hfl_store_le32(footer, (uint32_t)hfl_record_size(&record));
    hfl_write_bytes(&forged->out, header, sizeof header);
    hfl_write_bytes(&forged->out, body, record.body_size);
    hfl_write_bytes(&forged->out, footer, hfl_footer_size(&record));
    hfl_frame_advance(&forged->frame, &record);
    if (forged->out.failed) {
        abort();
    }
}

static void write_index(forged_frame *forged, bool last) {
    write_record(forged, hfl_frame_index(blocks_of(forged)->kernels, &forged->frame, last),
                 forged->frame.entries);
}

static void write_stored_rest(const hfl_kernels *kernels, hfl_sections_writer *out, hfl_span content,
                              hfl_copies copies) {
    const uint8_t *rest = out->bulk.at;
    for (size_t i = 0; i <= copies.count; i++) {
        const hfl_gap gap = hfl_gap_before(copies, i, content.size);
        hfl_write_bytes(&out->bulk, content.bytes + gap.start, gap.end - gap.start);
    }
    if (out->bulk.at != rest) {
        uint8_t hash[8];
        hfl_store_le64(hash, kernels->hash(rest, (size_t)(out->bulk.at - rest)));
        hfl_write_varint(&out->fields, 0);
        hfl_write_bytes(&out->fields, hash, sizeof hash);
    }
}

bool forge_chunk(forged_frame *forged, hfl_span content, hfl_copies copies) {
    const hfl_block_encoder *blocks = blocks_of(forged);
    uint8_t *body = malloc(3 * content.size);
    if (body == NULL) {
        abort();
    }
    uint8_t *fields = body + content.size;
    hfl_sections_writer out = {hfl_writer_over(body, content.size - 1),
                               hfl_writer_over(fields, content.size)};
    hfl_record record = hfl_stored_record(blocks->kernels, content.bytes, content.size);
    if (copies.count != 0) {
        hfl_copies_write(blocks, &out, copies, forged->reference.size, fields + content.size);
        write_stored_rest(blocks->kernels, &out, content, copies);
        hfl_write_bytes(&out.bulk, fields, (size_t)(out.fields.at - fields));
    }
    const bool has_copies = copies.count != 0 && !hfl_sections_overflowed(&out);
    if (has_copies) {
        hfl_body_describe(blocks->kernels, &record, HFL_RECORD_COPIES, body, (size_t)(out.bulk.at - body),
                          (size_t)(out.fields.at - fields));
    }
    write_record(forged, record, has_copies ? body : content.bytes);
    if (forged->frame.listed == HFL_SECTION_CHUNKS) {
        write_index(forged, false);
    }
    free(body);
    return has_copies;
}

void forge_end(forged_frame *forged) {
    write_index(forged, true);
    hfl_encoder_free(forged->encoder);
    forged->encoder = NULL;
}
