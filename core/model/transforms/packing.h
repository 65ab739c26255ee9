/* What pairs and sparse share. The commonest bytes of a stream become nibbles or single bits, and the others
 * become escapes. That gives two streams, the groups and the escapes, which may be packed once more.
 * It gets under Huffman's floor of one bit a byte, and leaves far fewer symbols to code. */
#ifndef HFL_MODEL_TRANSFORMS_PACKING_H
#define HFL_MODEL_TRANSFORMS_PACKING_H

#include "model/plan/look.h"

/* Only whole units are packed. The rest of a stream follows its escapes, and HFL_ESCAPES_MARGIN follows that.
 */
typedef struct {
    uint8_t map[HFL_NIBBLES];
    size_t units_size;
    uint8_t *groups;
    uint8_t *escapes;
    size_t escape_count; /* without the rest */
} hfl_packed;

typedef struct {
    size_t group_size; /* the bytes that make one byte of the groups */
    /* The bytes of the map that are written, without escapes and with them. */
    size_t map_size[2];
    size_t picoseconds; /* to join a byte */
    void (*split)(const hfl_filter_kernels *kernels, hfl_packed *packed, const uint8_t *src);
    bool (*join)(const hfl_filter_kernels *kernels, uint8_t *dst, const hfl_packed *packed,
                 const uint8_t *groups);
} hfl_packing;

/* A form keeps its map in its parameters. */
void hfl_offer_packing(const hfl_packing *packing, hfl_look *look, const hfl_method *method,
                       const uint8_t map[HFL_NIBBLES]);
bool hfl_split_packing(const hfl_packing *packing, hfl_split *into, const hfl_form *form,
                       const hfl_stream *stream);
hfl_status hfl_read_packing(const hfl_packing *packing, hfl_reading *from, uint8_t *dst);
size_t hfl_packing_memory(size_t size);

#endif
