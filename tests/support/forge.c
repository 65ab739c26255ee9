#include "support/forge.h"

#include <stdlib.h>

#include "frame/body.h"
#include "frame/decoder.h"

typedef struct {
    hfl_decoder *decoder;
    bool in_frame;
    uint32_t frame_id;
    size_t listed;
    uint32_t header_checks[HFL_SECTION_CHUNKS];
} sealer;

static const hfl_kernels *default_kernels(void) {
    const hfl_kernels *kernels = NULL;
    if (hfl_kernels_select(NULL, &kernels) != HFL_OK) {
        abort();
    }
    return kernels;
}

/* False if the record is not all there. */
static bool unpack(hfl_record *record, const uint8_t *header, size_t available) {
    if (available < HFL_HEADER_SIZE) {
        return false;
    }
    *record = hfl_header_unpack(header);
    return hfl_record_size(record) <= available;
}

size_t forge_find_record(const uint8_t *archive, size_t size, size_t number) {
    size_t position = 0;
    for (hfl_record record; number > 0; number--) {
        if (!unpack(&record, archive + position, size - position)) {
            return size;
        }
        position += hfl_record_size(&record);
    }
    return position;
}

void forge_store(uint8_t *at, size_t width, uint64_t value) {
    for (size_t i = 0; i < width; i++) {
        at[i] = (uint8_t)(value >> 8 * i);
    }
}

void forge_seal_header(uint8_t *header) {
    hfl_store_le32(header + HFL_AT_HEADER_CHECK, hfl_header_check(default_kernels(), header));
}

static void seal_payload(const sealer *seal, hfl_record *record, const uint8_t *body) {
    if (record->fields_size > record->body_size) {
        return;
    }
    record->body_check = hfl_body_check(default_kernels(), record, body);
    if (record->kind == HFL_RECORD_COPIES || record->content_size == 0 ||
        record->content_size > HFL_CHUNK_SIZE_MAX) {
        return;
    }
    uint8_t *content = malloc(record->content_size);
    if (content == NULL) {
        abort();
    }
    const hfl_payload_layout layout = hfl_body_layout(record);
    if (hfl_chunk_decode(seal->decoder->workers[0].model, content, record->content_size, body, &layout,
                         NULL) == HFL_OK) {
        record->hash = default_kernels()->hash(content, record->content_size);
    }
    free(content);
}

static void seal_entries(sealer *seal, uint8_t *entries, size_t size) {
    for (size_t i = 0; i < hfl_min(seal->listed, size / HFL_ENTRY_SIZE); i++) {
        const hfl_entry entry = hfl_entry_read(entries, i);
        const hfl_record chunk = {.content_size = entry.content_size,
                                  .body_size = entry.body_size,
                                  .header_check = seal->header_checks[i]};
        hfl_entry_write(entries, i, &chunk);
    }
}

static void seal_record(sealer *seal, hfl_record *record, uint8_t *header) {
    uint8_t *body = header + HFL_HEADER_SIZE;
    if (!hfl_record_is_chunk(record)) {
        seal_entries(seal, body, record->body_size);
    }
    if (hfl_body_is_coded(record)) {
        seal_payload(seal, record, body);
    } else {
        record->hash = default_kernels()->hash(body, record->body_size);
    }
    if (!seal->in_frame) {
        seal->frame_id = record->is_patch ? record->frame_id : (uint32_t)record->hash;
    }
    seal->in_frame = !record->last;
    hfl_store_le64(header + HFL_AT_HASH, record->hash);
    hfl_store_le32(header + HFL_AT_FRAME_ID, seal->frame_id);
    hfl_store_le32(header + HFL_AT_BODY_CHECK, record->body_check);
    forge_seal_header(header);
    if (hfl_footer_size(record) != 0) {
        seal->listed = 0;
    } else if (seal->listed < HFL_SECTION_CHUNKS) {
        seal->header_checks[seal->listed++] = hfl_load_le32(header + HFL_AT_HEADER_CHECK);
    }
}

void forge_seal(uint8_t *archive, size_t size) {
    sealer seal = {.in_frame = false};
    if (hfl_decoder_create(&seal.decoder, NULL) != HFL_OK) {
        abort();
    }
    size_t position = 0;
    for (hfl_record record; position < size && unpack(&record, archive + position, size - position);) {
        seal_record(&seal, &record, archive + position);
        position += hfl_record_size(&record);
    }
    if (size - position >= HFL_HEADER_SIZE) {
        forge_seal_header(archive + position);
    }
    hfl_decoder_free(seal.decoder);
}
