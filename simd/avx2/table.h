/* What the lane decoder needs to know of a code.
 *
 * It reads the bitstream inverted. In a complete canonical code an inverted codeword is less than the number
 * of symbols, whatever its length, so it fits a byte. The inverted codewords of one length follow on from
 * that length's inner nodes, the prefixes of longer codewords. So a codeword is longer than n bits if its
 * first n bits, as a number, are less than the count of inner nodes at depth n. */
#ifndef HFL_SIMD_AVX2_TABLE_H
#define HFL_SIMD_AVX2_TABLE_H

#include "kernels/scalar/table.h"
#include "simd/avx2/rows.h"

enum {
    /* The first four bits settle the depths up to 4 by a lookup. Each later depth takes a comparison: of the
     * first 8 bits, or of the first 10, saturated to a byte. */
    NIBBLE_BITS = 4,
    SHORT_KEY_BITS = 8,
    LONG_KEY_BITS = 10,
    COMPARISONS = LONG_KEY_BITS - NIBBLE_BITS
};

/* Each vector holds the same 16 bytes twice. */
typedef struct {
    /* The comparisons are of signed bytes. What that gets wrong depends only on the first four bits, and
     * `by_nibble` makes up for it. */
    vec256 by_nibble;
    vec256 limits[COMPARISONS];
    vec256 rank_offsets;       /* by length: this less a codeword, modulo 256, is the codeword's rank */
    symbol_row rows[ROWS_MAX]; /* the symbols by rank */
    size_t row_count;
    uint8_t lengths[HFL_SYMBOLS];
} lane_table;

typedef struct {
    bool by_lanes;
    union {
        lane_table lanes;
        hfl_multi_table streams;
    };
} decoding_table;

_Static_assert(sizeof(decoding_table) <= HFL_DECODE_TABLE_BYTES, "the table fits the caller's memory");

#endif
