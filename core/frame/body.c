#include "frame/body.h"

/* The bulk is hashed only where it must be: elsewhere a change to it changes the content. */
uint32_t hfl_body_check(const hfl_kernels *kernels, const hfl_record *record, const uint8_t *body) {
    if (!hfl_body_is_coded(record)) {
        return 0;
    }
    const size_t covered = record->kind == HFL_RECORD_CODED ? record->fields_size : record->body_size;
    return (uint32_t)kernels->hash(body + record->body_size - covered, covered);
}

hfl_record hfl_stored_record(const hfl_kernels *kernels, const uint8_t *content, size_t size) {
    return (hfl_record){.kind = HFL_RECORD_STORED,
                        .content_size = size,
                        .body_size = size,
                        .hash = kernels->hash(content, size)};
}

void hfl_body_describe(const hfl_kernels *kernels, hfl_record *record, hfl_record_kind kind,
                       const uint8_t *body, size_t body_size, size_t fields_size) {
    record->kind = kind;
    record->body_size = body_size;
    record->fields_size = fields_size;
    record->body_check = hfl_body_check(kernels, record, body);
}

void hfl_body_encode(const hfl_kernels *kernels, hfl_chunk_encoder *model, hfl_record *record,
                     uint8_t *payload, size_t capacity, const uint8_t *content, size_t content_size) {
    hfl_payload_layout layout;
    const bool gains =
        hfl_chunk_encode(model, payload, hfl_min(capacity, content_size - 1), &layout, content, content_size);
    *record = hfl_stored_record(kernels, content, content_size);
    if (gains) {
        hfl_body_describe(kernels, record, layout.bulk_needs_check ? HFL_RECORD_CHECKED : HFL_RECORD_CODED,
                          payload, layout.bulk_size + layout.fields_size, layout.fields_size);
    }
}

static hfl_status check_hash(const hfl_kernels *kernels, const hfl_record *record, const uint8_t *bytes,
                             size_t size) {
    return kernels->hash(bytes, size) == record->hash ? HFL_OK : HFL_ERROR_CHECKSUM;
}

hfl_status hfl_body_verify(const hfl_kernels *kernels, const hfl_record *record, const uint8_t *body) {
    if (hfl_footer_size(record) != 0 && hfl_load_le32(body + record->body_size) != hfl_record_size(record)) {
        return HFL_ERROR_CORRUPT;
    }
    if (!hfl_body_is_coded(record)) {
        return check_hash(kernels, record, body, record->body_size);
    }
    /* Checked before decoding, so that a damaged field is never taken for one from a newer version. */
    return hfl_body_check(kernels, record, body) == record->body_check ? HFL_OK : HFL_ERROR_CHECKSUM;
}

hfl_status hfl_body_decode(const hfl_kernels *kernels, hfl_chunk_decoder *model, const hfl_record *record,
                           uint8_t *content, const uint8_t *body, const hfl_model_observer *observer) {
    if (!hfl_body_is_coded(record)) {
        if (observer != NULL && hfl_record_is_chunk(record)) {
            observer->part(observer->opaque, "stored", record->content_size, record->body_size);
        }
        return HFL_OK;
    }
    const hfl_payload_layout layout = hfl_body_layout(record);
    const hfl_status status = hfl_chunk_decode(model, content, record->content_size, body, &layout, observer);
    return status != HFL_OK ? status : check_hash(kernels, record, content, record->content_size);
}
