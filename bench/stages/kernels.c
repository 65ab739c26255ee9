/* The steps inside a Huffman block, alone: "code" (counts to codewords), "table" (lengths to a decoding
 * table), "pack" and "unpack" (a table and the decoding). Each is held to what the reference set gives. */
#include "kernels/kernels.h"
#include "bench/case.h"
#include "code/byte_code.h"

#include <stdlib.h>
#include <string.h>

enum {
    STRIDE = 960,
    BLOCK_SIZE = STRIDE * HFL_LANES_MAX,
    BITS_CAPACITY = BLOCK_SIZE * HFL_CODE_LENGTH_MAX / 8 + HFL_PACK_MARGIN
};

typedef struct {
    hfl_byte_code code;
    hfl_byte_code rebuilt;
    uint32_t counts[HFL_SYMBOLS];
    hfl_lanes lanes;
    size_t offset;
    uint8_t bits[BITS_CAPACITY];
} block;

typedef struct {
    _Alignas(64) uint8_t table[HFL_DECODE_TABLE_BYTES];
    const hfl_entropy_kernels *kernels;
    size_t count;
    block blocks[];
} block_row;

static size_t packed_size(const block *one) {
    return (one->lanes.marks[one->lanes.count] + 7) / 8;
}

static void prepare_block(block *one, const hfl_entropy_kernels *reference, const uint8_t *src, size_t size) {
    reference->histogram(one->counts, src, size);
    /* A code needs two symbols. */
    if (one->counts[src[0]] == size) {
        one->counts[src[0] ^ 1] = 1;
    }
    hfl_byte_code_choose_lengths(&one->code, one->counts);
    hfl_byte_code_assign_codewords(&one->code);
    one->lanes = (hfl_lanes){.symbols = size, .stride = STRIDE, .count = (size + STRIDE - 1) / STRIDE};
    for (size_t i = 0; i < size; i++) {
        one->lanes.marks[one->lanes.count] += one->code.lengths[src[i]];
    }
    reference->pack(one->bits, &one->lanes, src, &one->code);
}

static bool open_blocks(bench_case *self) {
    const bench_data *data = self->coder.data;
    const hfl_kernels *reference = NULL;
    const hfl_kernels *kernels = NULL;
    if (hfl_kernels_select("reference", &reference) != HFL_OK ||
        hfl_kernels_select(self->spec.codec, &kernels) != HFL_OK) {
        return false;
    }
    const size_t count = (data->size + BLOCK_SIZE - 1) / BLOCK_SIZE;
    const size_t bytes = sizeof(block_row) + count * sizeof(block);
    block_row *row = self->state = aligned_alloc(_Alignof(block_row), bytes);
    if (row == NULL) {
        return false;
    }
    memset(row, 0, bytes);
    row->kernels = &kernels->entropy;
    row->count = count;
    for (size_t i = 0; i < count; i++) {
        const size_t offset = row->blocks[i].offset = i * BLOCK_SIZE;
        const size_t size = i + 1 < count ? BLOCK_SIZE : data->size - offset;
        prepare_block(&row->blocks[i], &reference->entropy, data->bytes + offset, size);
    }
    return true;
}

static void close_blocks(bench_case *self) {
    free(self->state);
}

static bool build_codes(bench_case *self) {
    block_row *row = self->state;
    for (block *one = row->blocks; one < row->blocks + row->count; one++) {
        hfl_byte_code_choose_lengths(&one->rebuilt, one->counts);
        hfl_byte_code_assign_codewords(&one->rebuilt);
    }
    return true;
}

static bool pack(bench_case *self) {
    const block_row *row = self->state;
    const bench_data *data = self->coder.data;
    uint8_t *dst = data->output;
    for (const block *one = row->blocks; one < row->blocks + row->count; dst += packed_size(one++)) {
        hfl_lanes lanes = one->lanes;
        row->kernels->pack(dst, &lanes, data->bytes + one->offset, &one->code);
    }
    return true;
}

static bool verify_packed(bench_case *self) {
    const block_row *row = self->state;
    const uint8_t *packed = self->coder.data->output;
    for (const block *one = row->blocks; one < row->blocks + row->count; packed += packed_size(one++)) {
        if (memcmp(packed, one->bits, packed_size(one)) != 0) {
            return false;
        }
    }
    return true;
}

static void build_table(block_row *row, const block *one) {
    row->kernels->build_table(row->table, one->code.lengths, one->lanes.count, one->lanes.symbols);
}

static bool build_tables(bench_case *self) {
    block_row *row = self->state;
    for (size_t i = 0; i < row->count; i++) {
        build_table(row, &row->blocks[i]);
    }
    return true;
}

static bool unpack(bench_case *self) {
    block_row *row = self->state;
    for (const block *one = row->blocks; one < row->blocks + row->count; one++) {
        build_table(row, one);
        if (!row->kernels->decode(self->coder.data->output + one->offset, one->bits, &one->lanes,
                                  row->table)) {
            return false;
        }
    }
    return true;
}

static bool verify_unpacked(bench_case *self) {
    return bench_decode_stage.verify(self);
}

/* A table has a layout of the set's own, so the proof of one is that it decodes. */
static bool verify_tables(bench_case *self) {
    return unpack(self) && verify_unpacked(self);
}

static bool verify_codes(bench_case *self) {
    block_row *row = self->state;
    bool same = true;
    for (block *one = row->blocks; one < row->blocks + row->count; one++) {
        same = same && memcmp(&one->rebuilt, &one->code, sizeof one->code) == 0;
        memset(&one->rebuilt, 0, sizeof one->rebuilt);
    }
    return same && verify_tables(self);
}

const bench_stage bench_code_stage = {"code", open_blocks, build_codes, verify_codes, close_blocks};
const bench_stage bench_table_stage = {"table", open_blocks, build_tables, verify_tables, close_blocks};
const bench_stage bench_pack_stage = {"pack", open_blocks, pack, verify_packed, close_blocks};
const bench_stage bench_unpack_stage = {"unpack", open_blocks, unpack, verify_unpacked, close_blocks};
