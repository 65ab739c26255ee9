#include "frame/record.h"

enum {
    ENTRY_CONTENT_SIZE = 0,
    ENTRY_BODY_SIZE = 3,
    ENTRY_HEADER_CHECK = 6
};

static size_t load_le24(const uint8_t *at) {
    return hfl_load_le16(at) | (size_t)at[2] << 16;
}

static void store_le24(uint8_t *at, size_t value) {
    hfl_store_le16(at, (uint16_t)value);
    at[2] = (uint8_t)(value >> 16);
}

/* The magic is left out, so that a header with a damaged magic is still known for one of ours. */
uint32_t hfl_header_check(const hfl_kernels *kernels, const uint8_t *header) {
    return (uint32_t)kernels->hash(header + HFL_AT_VERSION, HFL_AT_HEADER_CHECK - HFL_AT_VERSION);
}

void hfl_header_write(const hfl_kernels *kernels, uint8_t *header, hfl_record *record) {
    memcpy(header + HFL_AT_MAGIC, HFL_MAGIC, HFL_MAGIC_SIZE);
    header[HFL_AT_VERSION] = HFL_FORMAT_VERSION;
    header[HFL_AT_KIND] = (uint8_t)record->kind;
    header[HFL_AT_FLAGS] =
        (uint8_t)((record->last ? HFL_FLAG_LAST : 0) | (record->is_patch ? HFL_FLAG_PATCH : 0) |
                  record->window_bits << HFL_FLAGS_WINDOW_SHIFT);
    store_le24(header + HFL_AT_CONTENT_SIZE, record->content_size);
    store_le24(header + HFL_AT_BODY_SIZE, record->body_size);
    store_le24(header + HFL_AT_FIELDS_SIZE, record->fields_size);
    hfl_store_le64(header + HFL_AT_CONTENT_OFFSET, record->content_offset);
    hfl_store_le64(header + HFL_AT_HASH, record->hash);
    hfl_store_le32(header + HFL_AT_FRAME_ID, record->frame_id);
    hfl_store_le32(header + HFL_AT_DISTANCE, record->distance);
    hfl_store_le32(header + HFL_AT_BODY_CHECK, record->body_check);
    record->header_check = hfl_header_check(kernels, header);
    hfl_store_le32(header + HFL_AT_HEADER_CHECK, record->header_check);
}

hfl_record hfl_header_unpack(const uint8_t *header) {
    return (hfl_record){
        .kind = (hfl_record_kind)header[HFL_AT_KIND],
        .last = (header[HFL_AT_FLAGS] & HFL_FLAG_LAST) != 0,
        .window_bits = header[HFL_AT_FLAGS] >> HFL_FLAGS_WINDOW_SHIFT,
        .is_patch = (header[HFL_AT_FLAGS] & HFL_FLAG_PATCH) != 0,
        .content_size = load_le24(header + HFL_AT_CONTENT_SIZE),
        .body_size = load_le24(header + HFL_AT_BODY_SIZE),
        .fields_size = load_le24(header + HFL_AT_FIELDS_SIZE),
        .content_offset = hfl_load_le64(header + HFL_AT_CONTENT_OFFSET),
        .hash = hfl_load_le64(header + HFL_AT_HASH),
        .frame_id = hfl_load_le32(header + HFL_AT_FRAME_ID),
        .distance = hfl_load_le32(header + HFL_AT_DISTANCE),
        .body_check = hfl_load_le32(header + HFL_AT_BODY_CHECK),
        .header_check = hfl_load_le32(header + HFL_AT_HEADER_CHECK),
    };
}

static hfl_status check_envelope(const hfl_kernels *kernels, const uint8_t *header, size_t available) {
    const bool has_magic = hfl_starts_like_header(header, available);
    if (available < HFL_HEADER_SIZE) {
        return has_magic ? HFL_ERROR_TRUNCATED : HFL_ERROR_NOT_HUFFLANE;
    }
    const bool has_check = hfl_load_le32(header + HFL_AT_HEADER_CHECK) == hfl_header_check(kernels, header);
    if (!has_magic || !has_check) {
        return has_magic || has_check ? HFL_ERROR_CHECKSUM : HFL_ERROR_NOT_HUFFLANE;
    }
    return header[HFL_AT_VERSION] == HFL_FORMAT_VERSION ? HFL_OK : HFL_ERROR_NEWER_VERSION;
}

static bool is_known(const hfl_record *record) {
    if (record->window_bits == 0) {
        return record->kind <= HFL_RECORD_INDEX && !record->is_patch;
    }
    return record->kind <= HFL_RECORD_COPIES && record->window_bits >= HFL_WINDOW_BITS_MIN &&
           record->window_bits <= HFL_WINDOW_BITS_MAX;
}

static bool index_is_valid(const hfl_record *index) {
    const bool listing_is_valid =
        index->last ? index->body_size < HFL_INDEX_BODY_MAX && index->body_size % HFL_ENTRY_SIZE == 0
                    : index->body_size == HFL_INDEX_BODY_MAX;
    return listing_is_valid && index->content_size == 0 && index->fields_size == 0 && index->body_check == 0;
}

bool hfl_chunk_is_valid(const hfl_record *chunk) {
    if (chunk->content_size == 0 || chunk->content_size > HFL_CHUNK_SIZE_MAX ||
        (chunk->last && chunk->content_offset != 0)) {
        return false;
    }
    if (chunk->kind == HFL_RECORD_STORED) {
        return chunk->body_size == chunk->content_size && chunk->fields_size == 0 && chunk->body_check == 0;
    }
    return chunk->body_size != 0 && chunk->body_size < chunk->content_size &&
           chunk->fields_size <= chunk->body_size;
}

hfl_status hfl_header_read(const hfl_kernels *kernels, hfl_record *record, const uint8_t *header,
                           size_t available) {
    const hfl_status status = check_envelope(kernels, header, available);
    if (status != HFL_OK) {
        return status;
    }
    *record = hfl_header_unpack(header);
    if (!is_known(record)) {
        return HFL_ERROR_NEWER_VERSION;
    }
    const bool valid = hfl_record_is_chunk(record) ? hfl_chunk_is_valid(record) : index_is_valid(record);
    return valid && record->content_offset <= INT64_MAX ? HFL_OK : HFL_ERROR_CORRUPT;
}

void hfl_entry_write(uint8_t *entries, size_t index, const hfl_record *chunk) {
    uint8_t *entry = entries + index * HFL_ENTRY_SIZE;
    store_le24(entry + ENTRY_CONTENT_SIZE, chunk->content_size);
    store_le24(entry + ENTRY_BODY_SIZE, chunk->body_size);
    hfl_store_le32(entry + ENTRY_HEADER_CHECK, chunk->header_check);
}

hfl_entry hfl_entry_read(const uint8_t *entries, size_t index) {
    const uint8_t *entry = entries + index * HFL_ENTRY_SIZE;
    return (hfl_entry){load_le24(entry + ENTRY_CONTENT_SIZE), load_le24(entry + ENTRY_BODY_SIZE),
                       hfl_load_le32(entry + ENTRY_HEADER_CHECK)};
}
