/* The entry marks of a Huffman block: how many to spend, and their stored form. */
#ifndef HFL_BLOCK_LANES_H
#define HFL_BLOCK_LANES_H

#include "block/block.h"

enum {
    /* Three varints, a width, and spans that differ by less than 2^23 bits. */
    HFL_LANES_BYTES_MAX = 3 * HFL_VARINT_BYTES_MAX + 1 + 3 * HFL_LANES_MAX
};

/* Sets all of `lanes` that `pack` needs. */
void hfl_plan_lanes(hfl_lanes *lanes, size_t symbols, uint32_t bits, hfl_favour favour);

void hfl_write_lanes(hfl_writer *out, const hfl_lanes *lanes);

/* False unless the result keeps the invariants of hfl_lanes, with at most 8 bits a symbol. */
bool hfl_read_lanes(hfl_reader *in, hfl_lanes *lanes, size_t symbols);

#endif
