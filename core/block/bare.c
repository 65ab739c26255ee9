/* A bare block is one stream: its bulk, its fields, and the size of the fields in two bytes.
 * An empty stream is no bytes at all. */
#include "block/block.h"
#include "block/lanes.h"
#include "block/length_table.h"
#include "block/split.h"

enum {
    TRAILER_SIZE = 2,
    STORED_OVERHEAD = 1 + TRAILER_SIZE,
    /* Blocks that favour speed are several pieces long. Were there more, the stream would be stored. */
    BLOCKS_MAX = HFL_BLOCK_SIZE_MAX / (3 * HFL_SPLIT_PIECE_MIN) + 1,
    FIELDS_SIZE_MAX =
        BLOCKS_MAX * (1 + HFL_VARINT_BYTES_MAX + HFL_LENGTH_TABLE_BYTES_MAX + HFL_LANES_BYTES_MAX)
};

static bool append_fields(hfl_sections_writer *out, const uint8_t *fields) {
    const size_t fields_size = (size_t)(out->fields.at - fields);
    uint8_t trailer[TRAILER_SIZE];
    hfl_store_le16(trailer, (uint16_t)fields_size);
    hfl_write_bytes(&out->bulk, fields, fields_size);
    hfl_write_bytes(&out->bulk, trailer, TRAILER_SIZE);
    return !hfl_sections_overflowed(out);
}

hfl_status hfl_bare_encode(const hfl_block_encoder *encoder, uint8_t *dst, size_t dst_capacity,
                           size_t *dst_size, const uint8_t *src, size_t src_size) {
    *dst_size = 0;
    if (src_size > HFL_BLOCK_SIZE_MAX) {
        return HFL_ERROR_ARGUMENT;
    }
    if (src_size == 0 || dst_capacity == 0) {
        return src_size == 0 ? HFL_OK : HFL_ERROR_DST_TOO_SMALL;
    }
    uint8_t fields[FIELDS_SIZE_MAX];
    const hfl_sections_writer start = {
        hfl_writer_over(dst, hfl_min(dst_capacity, src_size + STORED_OVERHEAD)),
        hfl_writer_over(fields, sizeof fields)};
    hfl_sections_writer out = start;
    hfl_stream_encode(encoder, &out, src, src_size, HFL_FAVOUR_SPEED);
    if (!append_fields(&out, fields)) {
        out = start;
        uint8_t *stored = hfl_stream_reserve_stored(&out, src_size);
        if (!append_fields(&out, fields)) {
            return HFL_ERROR_DST_TOO_SMALL;
        }
        memcpy(stored, src, src_size);
    }
    *dst_size = (size_t)(out.bulk.at - dst);
    return HFL_OK;
}

hfl_status hfl_bare_decode(const hfl_block_decoder *decoder, uint8_t *dst, size_t dst_size,
                           const uint8_t *src, size_t src_size) {
    if (dst_size > HFL_BLOCK_SIZE_MAX) {
        return HFL_ERROR_ARGUMENT;
    }
    if (dst_size == 0 || src_size < TRAILER_SIZE) {
        return dst_size == 0 && src_size == 0 ? HFL_OK : HFL_ERROR_CORRUPT;
    }
    const size_t fields_size = hfl_load_le16(src + src_size - TRAILER_SIZE);
    if (fields_size > src_size - TRAILER_SIZE) {
        return HFL_ERROR_CORRUPT;
    }
    const size_t bulk_size = src_size - TRAILER_SIZE - fields_size;
    hfl_sections_reader in = {hfl_reader_over(src, bulk_size), hfl_reader_over(src + bulk_size, fields_size),
                              src + src_size};
    const hfl_status status = hfl_stream_decode(decoder, &in, dst, dst_size);
    if (status == HFL_OK && hfl_reader_left(&in.bulk) + hfl_reader_left(&in.fields) != 0) {
        return HFL_ERROR_CORRUPT;
    }
    return status;
}
