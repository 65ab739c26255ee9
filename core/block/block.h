/* The block layer: one byte stream to stored, run and Huffman blocks, and back. */
#ifndef HFL_BLOCK_BLOCK_H
#define HFL_BLOCK_BLOCK_H

#include "base/cursor.h"
#include "base/memory.h"
#include "kernels/kernels.h"

/* Coded data goes to two sections. The bulk takes stored bytes and bitstreams, where any change also
 * changes the content. The fields take all that describes them. So a checksum of the content and one of
 * the (few) fields together cover every bit. Copying one of these structs saves a position to return to. */
typedef struct {
    hfl_writer bulk;
    hfl_writer fields;
} hfl_sections_writer;

typedef struct {
    hfl_reader bulk;
    hfl_reader fields;
    /* Memory may be read up to here, at or past the end of the bulk. */
    const uint8_t *readable_end;
} hfl_sections_reader;

static inline bool hfl_sections_overflowed(const hfl_sections_writer *out) {
    return out->bulk.failed || out->fields.failed;
}

/* The bytes written since `start` was copied from `out`. */
static inline size_t hfl_sections_growth(const hfl_sections_writer *out, const hfl_sections_writer *start) {
    return (size_t)(out->bulk.at - start->bulk.at) + (size_t)(out->fields.at - start->fields.at);
}

/* Takes a bitstream that lacks the kernels' margin where it lies. It is sized for the context's content; a
 * longer bitstream goes to the reference kernels, which need no margin. */
typedef struct {
    uint8_t *bytes;
    size_t capacity; /* not counting the margin */
} hfl_spill;

static inline hfl_spill hfl_spill_in(hfl_arena *arena, size_t bits_a_symbol, size_t margin) {
    const size_t capacity = hfl_divide_up(hfl_arena_fit(arena, HFL_BLOCK_SIZE_MAX) * bits_a_symbol, 8);
    return (hfl_spill){hfl_arena_take(arena, capacity + margin), capacity};
}

/* How a Huffman block stores its codewords: one after another with marks for lanes, or by depth. */
typedef enum {
    HFL_BLOCK_LAYOUT_AUTO,
    HFL_BLOCK_LAYOUT_LANES,
    HFL_BLOCK_LAYOUT_DEPTHS
} hfl_block_layout;

typedef struct {
    const hfl_kernels *kernels;
    void *scratch; /* serves in turn for a histogram, a sample and the making of a code */
    hfl_spill spill;
    hfl_block_layout layout;
} hfl_block_encoder;

typedef struct {
    const hfl_kernels *kernels;
    void *table;
    hfl_spill spill;
} hfl_block_decoder;

hfl_block_encoder hfl_block_encoder_in(hfl_arena *arena, const hfl_kernels *kernels);
hfl_block_decoder hfl_block_decoder_in(hfl_arena *arena, const hfl_kernels *kernels);

/* What to favour where size and speed pull apart: how many marks to spend, how hard to look for block
 * boundaries, how small a gain is worth a Huffman block. */
typedef enum {
    HFL_FAVOUR_SPEED,
    HFL_FAVOUR_SIZE
} hfl_favour;

/* A stream may have any size; an empty one takes no space. Its size is not written:
 * the layer above knows it. What is written never depends on the room in `out`; when that runs out, `out`
 * says so. Bytes of the bulk past the cursor may be overwritten. */
void hfl_stream_encode(const hfl_block_encoder *encoder, hfl_sections_writer *out, const uint8_t *src,
                       size_t size, hfl_favour favour);

/* Starts a stream of one stored block. The caller fills the returned bytes;
 * NULL if they do not fit. `size` is 1 to HFL_BLOCK_SIZE_MAX. */
uint8_t *hfl_stream_reserve_stored(hfl_sections_writer *out, size_t size);

/* Writes exactly `size` bytes, or fails with HFL_ERROR_CORRUPT or HFL_ERROR_NEWER_VERSION. */
hfl_status hfl_stream_decode(const hfl_block_decoder *decoder, hfl_sections_reader *in, uint8_t *dst,
                             size_t size);

/* The same without the copy where the stream is one stored block: `*bytes` is `scratch` or lies in the bulk.
 */
hfl_status hfl_stream_view(const hfl_block_decoder *decoder, hfl_sections_reader *in, uint8_t *scratch,
                           size_t size, const uint8_t **bytes);

/* The bare blocks of the public API. */
hfl_status hfl_bare_encode(const hfl_block_encoder *encoder, uint8_t *dst, size_t dst_capacity,
                           size_t *dst_size, const uint8_t *src, size_t src_size);
hfl_status hfl_bare_decode(const hfl_block_decoder *decoder, uint8_t *dst, size_t dst_size,
                           const uint8_t *src, size_t src_size);

#endif
