/* Packing. The commonest bytes of a stream become nibbles (pairs) or single bits (sparse), and the others
 * become escapes. That gives two streams, the groups and the escapes, which may be packed once more.
 * It gets under Huffman's floor of one bit a byte, and leaves far fewer symbols to code. */
#ifndef HFL_MODEL_PACKING_H
#define HFL_MODEL_PACKING_H

#include "model/filters/filter.h"

enum {
    HFL_PACKING_DEPTH_MAX = 2
};

/* Groups and escapes take at most one and a half times their stream, at each of two depths. */
static inline size_t hfl_packing_scratch_size(size_t stream_size) {
    return 3 * stream_size + 1024;
}

/* Only whole units are packed. The rest of a stream follows its escapes, so the scratch holds
 *
 *     | groups | escapes, rest, HFL_ESCAPES_MARGIN | the scratch of the next depth
 *
 * with each of the three aligned. */
typedef struct {
    hfl_filter_kind kind; /* pairs or sparse */
    uint8_t map[HFL_NIBBLES];
    size_t size;
    uint8_t *groups;
    size_t groups_size;
    uint8_t *escapes;
    size_t escape_count; /* without the rest */
} hfl_packed;

hfl_packed hfl_packed_over(uint8_t *scratch, hfl_filter_kind kind, size_t size);

/* The size of the stream of escapes, and the scratch that follows it. */
size_t hfl_packed_escapes_size(const hfl_packed *packed);
uint8_t *hfl_packed_end(const hfl_packed *packed);

/* `map` holds the commonest bytes, in falling order. */
void hfl_pack(const hfl_filter_kernels *kernels, hfl_packed *packed, const uint8_t *src,
              const uint8_t map[HFL_NIBBLES]);

/* `groups` may lie outside the scratch. False if they do not ask for exactly the escapes that there are. */
bool hfl_unpack(const hfl_filter_kernels *kernels, uint8_t *dst, const hfl_packed *packed,
                const uint8_t *groups);

/* The fields between the id and the two streams. */
void hfl_packed_write(hfl_writer *fields, const hfl_packed *packed);
bool hfl_packed_read(hfl_reader *fields, hfl_packed *packed);

#endif
