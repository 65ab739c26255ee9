/* Stored for each stage: the size of its tiles as a varint; a byte for the depth of its escape, 0 in the last
 * stage; and before any other stage, a varint for the number of its symbols. */
#include "block/depths.h"

/* Returns the number of escaped symbols, which it leaves in the spill. `src` may be the spill. */
static size_t write_stage(const hfl_block_encoder *encoder, hfl_writer *bulk, const uint8_t *src,
                          size_t count) {
    uint8_t *const spare = (uint8_t *)encoder->scratch + HFL_DEPTH_WORK_BYTES;
    uint8_t *escaped = encoder->spill.bytes;
    for (size_t tile; count > 0 && !bulk->failed; src += tile, count -= tile) {
        tile = hfl_tile_size(count);
        uint8_t *const bits = hfl_writer_room(bulk) >= tile + HFL_DEPTH_MARGIN ? bulk->at : spare;
        const size_t size =
            hfl_divide_up(encoder->kernels->depths.pack(bits, &escaped, src, tile, encoder->scratch), 8);
        if (bits == spare) {
            hfl_write_bytes(bulk, spare, size);
        } else {
            hfl_write_space(bulk, size);
        }
    }
    return (size_t)(escaped - encoder->spill.bytes);
}

void hfl_write_depths(const hfl_block_encoder *encoder, hfl_sections_writer *out, const hfl_sorted_code *code,
                      const hfl_staging *staging, const uint8_t *src, size_t size) {
    for (unsigned index = 0; index < staging->count; index++, src = encoder->spill.bytes) {
        const uint8_t *const start = out->bulk.at;
        hfl_stage stage;
        hfl_make_stage(&stage, code, staging, index);
        encoder->kernels->depths.start_packing(encoder->scratch, &stage, code->symbol_limit);
        size = write_stage(encoder, &out->bulk, src, size);
        hfl_write_varint(&out->fields, (size_t)(out->bulk.at - start));
        if (index + 1 == staging->count) {
            hfl_write_byte(&out->fields, 0);
        } else {
            hfl_write_byte(&out->fields, (unsigned)(staging->zeros[index + 1] - staging->zeros[index]));
            hfl_write_varint(&out->fields, size);
        }
    }
}

/* Bytes for a kernel, which reads on past those that it uses. */
typedef struct {
    hfl_reader bytes;
    const uint8_t *readable_end;
    uint8_t *spare; /* 2 * HFL_DEPTHS_REACH bytes, so that they are moved at most once */
} source;

static const uint8_t *with_margin(source *from, size_t tile) {
    if ((size_t)(from->readable_end - from->bytes.at) < tile + HFL_DEPTH_MARGIN) {
        const size_t left = hfl_reader_left(&from->bytes);
        memset(from->spare + left, 0, HFL_DEPTH_ROW); /* keeps memory checkers quiet */
        from->bytes = hfl_reader_over(memcpy(from->spare, from->bytes.at, left), left);
        from->readable_end = from->spare + 2 * HFL_DEPTHS_REACH;
    }
    return from->bytes.at;
}

static bool read_stage(const hfl_block_decoder *decoder, source *bits, source *escaped, uint8_t *dst,
                       size_t count) {
    for (size_t tile; count > 0; dst += tile, count -= tile) {
        tile = hfl_tile_size(count);
        const uint8_t *const first = with_margin(bits, tile);
        const uint8_t *next = with_margin(escaped, tile);
        const size_t used = decoder->kernels->depths.decode(dst, tile, first, &next, decoder->table);
        if (hfl_read_bytes(&bits->bytes, hfl_divide_up(used, 8)) == NULL ||
            hfl_read_bytes(&escaped->bytes, (size_t)(next - escaped->bytes.at)) == NULL) {
            return false;
        }
        /* No checksum would notice padding that is not zero. */
        if (used % 8 != 0 && first[used / 8] >> used % 8 != 0) {
            return false;
        }
    }
    return hfl_reader_left(&bits->bytes) + hfl_reader_left(&escaped->bytes) == 0;
}

typedef struct {
    hfl_staging staging;
    size_t counts[HFL_STAGES_MAX + 1]; /* of symbols; 0 after the last stage */
    hfl_reader tiles[HFL_STAGES_MAX];
} stage_list;

static bool read_stage_list(stage_list *list, hfl_sections_reader *in, unsigned longest, size_t size) {
    list->staging.zeros[0] = 0;
    list->counts[0] = size;
    for (unsigned index = 0;; index++) {
        const size_t tiles_size = hfl_read_varint(&in->fields);
        const uint8_t *const tiles = hfl_read_bytes(&in->bulk, tiles_size);
        const unsigned depth = hfl_read_byte(&in->fields);
        const unsigned zeros = depth > 0 ? list->staging.zeros[index] + depth : 0;
        const size_t escapes = depth > 0 ? hfl_read_varint(&in->fields) : 0;
        if (tiles == NULL || in->fields.failed || zeros >= longest || escapes > list->counts[index]) {
            return false;
        }
        list->tiles[index] = hfl_reader_over(tiles, tiles_size);
        list->staging.zeros[index + 1] = (uint8_t)zeros;
        list->counts[index + 1] = escapes;
        if (depth == 0) {
            list->staging.count = index + 1;
            return true;
        }
    }
}

/* The last stage comes first. Each is decoded to the end of `dst`, where the stage before it takes its
 * symbols before it overwrites them. */
bool hfl_read_depths(const hfl_block_decoder *decoder, hfl_sections_reader *in,
                     const uint8_t lengths[HFL_SYMBOLS], uint8_t *dst, size_t size) {
    hfl_sorted_code code;
    stage_list list;
    hfl_sort_code(&code, lengths);
    if (!read_stage_list(&list, in, code.longest, size)) {
        return false;
    }
    uint8_t *const end = dst + size;
    uint8_t *const spare = (uint8_t *)decoder->table + HFL_DEPTH_WORK_BYTES;
    for (unsigned index = list.staging.count; index-- > 0;) {
        const size_t escapes = list.counts[index + 1];
        source bits = {list.tiles[index], in->readable_end, spare};
        source escaped = {hfl_reader_over(end - escapes, escapes), end, spare + 2 * HFL_DEPTHS_REACH};
        hfl_stage stage;
        if (!hfl_make_stage(&stage, &code, &list.staging, index)) {
            return false;
        }
        decoder->kernels->depths.start_decoding(decoder->table, &stage);
        if (!read_stage(decoder, &bits, &escaped, end - list.counts[index], list.counts[index])) {
            return false;
        }
    }
    return true;
}
