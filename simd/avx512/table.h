/* What the lane decoder needs to know of a code.
 *
 * The first 10 bits decide a codeword's length. The first 7, its prefix, nearly always do: only where the
 * lengths step from 8 to 9, 9 to 10 and 10 to 11 can a prefix be mixed. Two tables of 128 bytes settle it:
 *
 *   side by side  by_prefix holds the length, or 0xFF for a mixed prefix. by_suffix, indexed by bits 4 to 10,
 *                 holds 0x80 + the length under each mixed prefix, and 0xFF elsewhere. The lesser is right.
 *   in series     Where two mixed prefixes end in the same 4 bits, by_prefix holds the start of a row of
 *                 by_suffix instead, which bits 8 to 10 index. That takes longer. */
#ifndef HFL_SIMD_AVX512_TABLE_H
#define HFL_SIMD_AVX512_TABLE_H

#include "kernels/entropy.h"
#include "simd/avx512/intrinsics.h"

enum {
    /* With fewer lanes the scalar decoder is faster, and the table is the scalar one. */
    VECTOR_LANES_MIN = 8
};

typedef struct {
    vec512 by_prefix[2];
    vec512 by_suffix[2];
    vec512 rank_offsets; /* by length: added to a codeword modulo 256, it gives the codeword's rank */
    vec512 symbols[5];   /* by rank; the last vector is room to spill into */
    vec512 lengths[4];   /* by symbol */
    bool in_series;
    bool has_upper_ranks;
} lane_table;

#endif
