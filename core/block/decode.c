#include "block/block.h"
#include "block/depths.h"
#include "block/format.h"
#include "block/lanes.h"
#include "block/length_table.h"

hfl_block_decoder hfl_block_decoder_in(hfl_arena *arena, const hfl_kernels *kernels) {
    void *table = hfl_arena_take(arena, hfl_max(HFL_DECODE_TABLE_BYTES, HFL_DEPTHS_DECODER_BYTES));
    return (hfl_block_decoder){kernels, table, hfl_spill_in(arena, 8, HFL_DECODE_MARGIN)};
}

static bool decode_lanes(const hfl_entropy_kernels *kernels, void *table, uint8_t *dst,
                         const uint8_t *bitstream, const uint8_t lengths[HFL_SYMBOLS],
                         const hfl_lanes *lanes) {
    kernels->build_table(table, lengths, lanes->count, lanes->symbols);
    if (kernels->decode(dst, bitstream, lanes, table)) {
        return true;
    }
    /* Kernel sets use different marks, so a wrong mark must not decide the result. The bitstream does. */
    const hfl_lanes single = {lanes->symbols, lanes->symbols, 1, {0, lanes->marks[lanes->count]}};
    kernels->build_table(table, lengths, single.count, single.symbols);
    return kernels->decode(dst, bitstream, &single, table);
}

static bool read_bitstream(const hfl_block_decoder *decoder, hfl_sections_reader *in,
                           const uint8_t lengths[HFL_SYMBOLS], uint8_t *dst, size_t size) {
    hfl_lanes lanes;
    if (!hfl_read_lanes(&in->fields, &lanes, size)) {
        return false;
    }
    const uint32_t bits = lanes.marks[lanes.count];
    const size_t bitstream_size = hfl_divide_up(bits, 8);
    const uint8_t *bitstream = hfl_read_bytes(&in->bulk, bitstream_size);
    /* No checksum would notice padding that is not zero. */
    if (bitstream == NULL || (bits % 8 != 0 && (uint8_t)(bitstream[bitstream_size - 1] << bits % 8) != 0)) {
        return false;
    }
    hfl_entropy_kernels kernels = decoder->kernels->entropy;
    const bool has_margin = in->readable_end - in->bulk.at >= HFL_DECODE_MARGIN;
    if (!has_margin && bitstream_size <= decoder->spill.capacity) {
        memset(decoder->spill.bytes + bitstream_size, 0, HFL_DECODE_MARGIN);
        bitstream = memcpy(decoder->spill.bytes, bitstream, bitstream_size);
    } else if (!has_margin) {
        hfl_install_reference_entropy(&kernels);
    }
    return decode_lanes(&kernels, decoder->table, dst, bitstream, lengths, &lanes);
}

static bool decode_huffman(const hfl_block_decoder *decoder, hfl_sections_reader *in, unsigned type,
                           uint8_t *dst, size_t size) {
    _Alignas(64) uint8_t lengths[HFL_SYMBOLS];
    return hfl_read_length_table(&in->fields, lengths) &&
           (type == HFL_BLOCK_DEPTHS ? hfl_read_depths : read_bitstream)(decoder, in, lengths, dst, size);
}

static bool decode_stored(hfl_sections_reader *in, uint8_t *dst, size_t size) {
    const uint8_t *stored = hfl_read_bytes(&in->bulk, size);
    if (stored != NULL) {
        memcpy(dst, stored, size);
    }
    return stored != NULL;
}

/* Decodes one block of at most `left` bytes and gives its size. */
static hfl_status decode_block(const hfl_block_decoder *decoder, hfl_sections_reader *in, uint8_t *dst,
                               size_t left, size_t *size) {
    const unsigned head = hfl_read_byte(&in->fields);
    const unsigned type = head & HFL_BLOCK_TYPE_MASK;
    if (type > HFL_BLOCK_DEPTHS) {
        return HFL_ERROR_NEWER_VERSION;
    }
    *size = (head & HFL_BLOCK_SIZED) != 0 ? hfl_read_varint(&in->fields) : left;
    if (in->fields.failed || *size == 0 || *size > hfl_min(left, HFL_BLOCK_SIZE_MAX)) {
        return HFL_ERROR_CORRUPT;
    }
    if (type == HFL_BLOCK_RUN) {
        memset(dst, (int)hfl_read_byte(&in->fields), *size);
        return in->fields.failed ? HFL_ERROR_CORRUPT : HFL_OK;
    }
    const bool decoded = type == HFL_BLOCK_STORED ? decode_stored(in, dst, *size)
                                                  : decode_huffman(decoder, in, type, dst, *size);
    return decoded && !in->fields.failed ? HFL_OK : HFL_ERROR_CORRUPT;
}

hfl_status hfl_stream_decode(const hfl_block_decoder *decoder, hfl_sections_reader *in, uint8_t *dst,
                             size_t size) {
    hfl_status status = HFL_OK;
    for (size_t done = 0, block_size = 0; done < size && status == HFL_OK; done += block_size) {
        status = decode_block(decoder, in, dst + done, size - done, &block_size);
    }
    return status;
}

hfl_status hfl_stream_view(const hfl_block_decoder *decoder, hfl_sections_reader *in, uint8_t *scratch,
                           size_t size, const uint8_t **bytes) {
    const bool is_one_stored_block = size > 0 && size <= HFL_BLOCK_SIZE_MAX &&
                                     hfl_reader_left(&in->fields) > 0 && *in->fields.at == HFL_BLOCK_STORED;
    if (!is_one_stored_block) {
        *bytes = scratch;
        return hfl_stream_decode(decoder, in, scratch, size);
    }
    hfl_read_byte(&in->fields);
    *bytes = hfl_read_bytes(&in->bulk, size);
    return *bytes != NULL ? HFL_OK : HFL_ERROR_CORRUPT;
}
