/* Between the content of a chunk and the body of its record, checksums included. */
#ifndef HFL_FRAME_BODY_H
#define HFL_FRAME_BODY_H

#include "frame/record.h"

/* What record->body_check has to be for this body. */
uint32_t hfl_body_check(const hfl_kernels *kernels, const hfl_record *record, const uint8_t *body);

/* The record of a chunk that is stored, without its place in the frame. */
hfl_record hfl_stored_record(const hfl_kernels *kernels, const uint8_t *content, size_t size);

/* Turns such a record into that of the same content, coded as `body`. */
void hfl_body_describe(const hfl_kernels *kernels, hfl_record *record, hfl_record_kind kind,
                       const uint8_t *body, size_t body_size, size_t fields_size);

/* Fills in all of `record` but its place in the frame. The body is at `payload` unless the kind is
 * HFL_RECORD_STORED, which is chosen when coding gains nothing, or does not fit `capacity`. */
void hfl_body_encode(const hfl_kernels *kernels, hfl_chunk_encoder *model, hfl_record *record,
                     uint8_t *payload, size_t capacity, const uint8_t *content, size_t content_size);

/* Checks the body and the footer that follow a header, as far as that needs no decoding. */
hfl_status hfl_body_verify(const hfl_kernels *kernels, const hfl_record *record, const uint8_t *body);

/* Takes a body without copies that passed that check. A coded chunk is decoded into `content` and held
 * against its hash; the content of a stored one stays where it is. `observer` may be NULL. */
hfl_status hfl_body_decode(const hfl_kernels *kernels, hfl_chunk_decoder *model, const hfl_record *record,
                           uint8_t *content, const uint8_t *body, const hfl_model_observer *observer);

static inline bool hfl_body_is_coded(const hfl_record *record) {
    return record->kind != HFL_RECORD_STORED && record->kind != HFL_RECORD_INDEX;
}

static inline hfl_payload_layout hfl_body_layout(const hfl_record *record) {
    return (hfl_payload_layout){
        .bulk_size = record->body_size - record->fields_size,
        .fields_size = record->fields_size,
        .bulk_needs_check = record->kind == HFL_RECORD_CHECKED,
    };
}

#endif
