#include "block/block.h"
#include "block/depths.h"
#include "block/format.h"
#include "block/lanes.h"
#include "block/length_table.h"
#include "block/split.h"
#include "code/byte_code.h"

_Static_assert((int)HFL_DEPTHS_ENCODER_BYTES <= HFL_HISTOGRAM_SCRATCH_BYTES, "the scratch serves depths too");
_Static_assert((int)HFL_DEPTHS_BYTES_MAX <= HFL_LANES_BYTES_MAX, "lanes have the longest description");

hfl_block_encoder hfl_block_encoder_in(hfl_arena *arena, const hfl_kernels *kernels) {
    void *scratch = hfl_arena_take(arena, hfl_max(HFL_HISTOGRAM_SCRATCH_BYTES, HFL_BYTE_CODE_SCRATCH_BYTES));
    return (hfl_block_encoder){
        kernels, scratch,
        hfl_spill_in(arena, HFL_CODE_LENGTH_MAX, hfl_max(HFL_PACK_MARGIN, HFL_DEPTH_MARGIN)),
        HFL_BLOCK_LAYOUT_AUTO};
}

static void write_head(hfl_writer *fields, hfl_block_type type, size_t size, bool ends_stream) {
    hfl_write_byte(fields, (unsigned)type | (ends_stream ? 0U : HFL_BLOCK_SIZED));
    if (!ends_stream) {
        hfl_write_varint(fields, size);
    }
}

/* A code must have every symbol of its block. To give one to a symbol that never comes costs 0.0007 bits a
 * byte, so for a few symbols that is cheaper than looking for them. */
static void add_unsampled_symbols(const hfl_block_encoder *encoder, hfl_counted *block) {
    size_t unseen = 0;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        unseen += block->counts[symbol] == 0;
    }
    if (unseen * block->size > 2 * block->least_bits) {
        encoder->kernels->entropy.count_unseen(block->counts, block->bytes, block->size);
        return;
    }
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        block->counts[symbol] += block->counts[symbol] == 0;
    }
}

static size_t bitstream_size(const hfl_lanes *lanes) {
    return hfl_divide_up(lanes->marks[lanes->count], 8);
}

static size_t measure_bitstream(const hfl_counted *block, const hfl_byte_code *code) {
    size_t bits = 0;
    for (size_t i = 0; i < block->size; i++) {
        bits += code->lengths[block->bytes[i]];
    }
    return hfl_divide_up(bits, 8);
}

/* Packs at the cursor of `bulk`; false if the bitstream does not fit there. */
static bool pack_into(const hfl_block_encoder *encoder, const hfl_writer *bulk, hfl_lanes *lanes,
                      const hfl_counted *block, const hfl_byte_code *code) {
    const size_t room = hfl_writer_room(bulk);
    const size_t size_max =
        block->sampled ? hfl_divide_up(block->size * HFL_CODE_LENGTH_MAX, 8) : bitstream_size(lanes);
    if (size_max + HFL_PACK_MARGIN <= room) {
        encoder->kernels->entropy.pack(bulk->at, lanes, block->bytes, code);
        return true;
    }
    if (size_max <= encoder->spill.capacity) {
        encoder->kernels->entropy.pack(encoder->spill.bytes, lanes, block->bytes, code);
        memcpy(bulk->at, encoder->spill.bytes, hfl_min(bitstream_size(lanes), room));
        return bitstream_size(lanes) <= room;
    }
    if (measure_bitstream(block, code) > room) {
        return false;
    }
    hfl_entropy_kernels reference;
    hfl_install_reference_entropy(&reference);
    reference.pack(bulk->at, lanes, block->bytes, code);
    return true;
}

static void write_lanes(const hfl_block_encoder *encoder, hfl_sections_writer *out, const hfl_counted *block,
                        hfl_byte_code *code, uint32_t bits, hfl_favour favour) {
    hfl_lanes lanes;
    hfl_plan_lanes(&lanes, block->size, bits, favour);
    hfl_byte_code_assign_codewords(code);
    if (!pack_into(encoder, &out->bulk, &lanes, block, code)) {
        out->bulk.failed = true;
        return;
    }
    hfl_write_space(&out->bulk, bitstream_size(&lanes));
    hfl_write_lanes(&out->fields, &lanes);
}

/* False, with nothing written, if the block is to have lanes. */
static bool write_depths(const hfl_block_encoder *encoder, hfl_sections_writer *out, const hfl_counted *block,
                         const uint8_t lengths[HFL_SYMBOLS]) {
    if (encoder->layout == HFL_BLOCK_LAYOUT_LANES || block->size > encoder->spill.capacity) {
        return false;
    }
    hfl_sorted_code code;
    hfl_staging staging;
    hfl_sort_code(&code, lengths);
    if (!hfl_choose_staging(&staging, &code, block->size) && encoder->layout == HFL_BLOCK_LAYOUT_AUTO) {
        return false;
    }
    hfl_write_depths(encoder, out, &code, &staging, block->bytes, block->size);
    return true;
}

/* Writes all of a Huffman block but its head, and returns its type: HFL_BLOCK_STORED if it is not to be kept.
 */
static hfl_block_type try_huffman(const hfl_block_encoder *encoder, hfl_sections_writer *out,
                                  hfl_counted *block, hfl_favour favour) {
    /* Stored bytes decode many times faster, which is worth a little size. */
    const size_t size_limit = block->size - (favour == HFL_FAVOUR_SPEED ? block->size / 128 : 0);
    if (block->least_bits / 8 + hfl_length_table_least_size(block->counts) >= size_limit) {
        return HFL_BLOCK_STORED;
    }
    if (block->sampled) {
        add_unsampled_symbols(encoder, block);
    }
    const hfl_sections_writer start = *out;
    hfl_byte_code code;
    const uint32_t bits = hfl_byte_code_choose_with_scratch(&code, block->counts, encoder->scratch);
    hfl_write_length_table(&out->fields, code.lengths);
    if (hfl_divide_up(bits, 8) + hfl_sections_growth(out, &start) >= size_limit) {
        return HFL_BLOCK_STORED;
    }
    const hfl_block_type type =
        write_depths(encoder, out, block, code.lengths) ? HFL_BLOCK_DEPTHS : HFL_BLOCK_LANES;
    if (type == HFL_BLOCK_LANES) {
        write_lanes(encoder, out, block, &code, bits, favour);
    }
    /* Where the codewords do not fit, the verdict is the same as with room: either the block was to be
     * stored, or the stored bytes do not fit either. */
    return !out->bulk.failed && hfl_sections_growth(out, &start) < size_limit ? type : HFL_BLOCK_STORED;
}

static void encode_block(const hfl_block_encoder *encoder, hfl_sections_writer *out, hfl_counted *block,
                         bool ends_stream, hfl_favour favour) {
    if (hfl_counted_is_run(block)) {
        write_head(&out->fields, HFL_BLOCK_RUN, block->size, ends_stream);
        hfl_write_byte(&out->fields, block->bytes[0]);
        return;
    }
    uint8_t description[HFL_LENGTH_TABLE_BYTES_MAX + HFL_LANES_BYTES_MAX];
    hfl_sections_writer tried = {out->bulk, hfl_writer_over(description, sizeof description)};
    const hfl_block_type type = try_huffman(encoder, &tried, block, favour);
    write_head(&out->fields, type, block->size, ends_stream);
    if (type == HFL_BLOCK_STORED) {
        hfl_write_bytes(&out->bulk, block->bytes, block->size);
    } else {
        hfl_write_bytes(&out->fields, description, (size_t)(tried.fields.at - description));
        out->bulk = tried.bulk;
    }
}

void hfl_stream_encode(const hfl_block_encoder *encoder, hfl_sections_writer *out, const uint8_t *src,
                       size_t size, hfl_favour favour) {
    hfl_splitter splitter;
    hfl_counted block;
    hfl_splitter_start(&splitter, encoder, src, size, favour);
    while (!hfl_sections_overflowed(out) && hfl_splitter_next(&splitter, &block)) {
        encode_block(encoder, out, &block, block.bytes + block.size == src + size, favour);
    }
}

uint8_t *hfl_stream_reserve_stored(hfl_sections_writer *out, size_t size) {
    write_head(&out->fields, HFL_BLOCK_STORED, size, true);
    return hfl_write_space(&out->bulk, size);
}
