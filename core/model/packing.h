/* Packed streams. The commonest bytes of a stream become nibbles (pairs) or single bits (sparse), and the
 * others become escapes. That gives two streams, the groups and the escapes, which may be packed once more.
 * It gets under Huffman's floor of one bit a byte, and leaves far fewer symbols to code. */
#ifndef HFL_MODEL_PACKING_H
#define HFL_MODEL_PACKING_H

#include "block/block.h"
#include "model/sample.h"

/* Groups and escapes take at most one and a half times their stream, at each of two depths. */
#define HFL_PACKING_SCRATCH_SIZE (3 * HFL_FILTERED_SIZE_MAX + 1024)

typedef struct {
    const hfl_block_encoder *blocks;
    hfl_sampler *sampler;
    uint8_t *scratch;
    unsigned depth;
} hfl_packer;

typedef struct {
    const hfl_block_decoder *blocks;
    uint8_t *scratch;
    unsigned depth;
} hfl_unpacker;

/* None, pairs or sparse: what suits `size` bytes, of which `ranking` describes a sample. */
hfl_filter_kind hfl_choose_packing(const hfl_ranking *ranking, size_t size);

/* Writes the id of `kind`, then the stream. A sparse stream without escapes is a run, and stays unpacked. */
void hfl_pack(const hfl_packer *packer, hfl_sections_writer *out, const uint8_t *src, size_t size,
              hfl_filter_kind kind, const hfl_ranking *ranking);

/* Decodes a stream whose id has been read. */
hfl_status hfl_unpack(const hfl_unpacker *unpacker, hfl_sections_reader *in, uint8_t *dst, size_t size,
                      hfl_filter_kind kind);

/* Reads the id too, and saves the copy as hfl_stream_view does. */
hfl_status hfl_unpack_view(const hfl_unpacker *unpacker, hfl_sections_reader *in, uint8_t *scratch,
                           size_t size, const uint8_t **bytes);

#endif
