/* The state of the lane decoder, which follows up to 128 streams at once.
 *
 * A group is 32 lanes, one in each 16-bit element of a vector. A round decodes 10 symbols in every lane:
 * at 11 bits each, as many as one 16-byte load can hold. It appends them to the group as 5 rows:
 *
 *              lane 0    lane 1          lane 31
 *     row 0  | s0  s1  | s0  s1  | ... | s0  s1  |
 *     row 1  | s2  s3  | s2  s3  | ... | s2  s3  |
 *
 * 32 rows, transposed, are one line of 64 symbols for each lane. */
#ifndef HFL_SIMD_AVX512_LANES_H
#define HFL_SIMD_AVX512_LANES_H

#include "simd/avx512/table.h"

enum {
    GROUP_LANES = 32,
    GROUPS_MAX = HFL_LANES_MAX / GROUP_LANES,
    ROUND_SYMBOLS = 10,
    ROUND_ROWS = ROUND_SYMBOLS / 2,
    LINE_SYMBOLS = 64,
    LINE_ROWS = LINE_SYMBOLS / 2,
    /* Rounds overshoot a line, and a group may be nearly a round ahead. */
    SPARE_ROWS = 2 * (ROUND_ROWS - 1),
    /* A lane stops advancing this many bytes past the bitstream. That is further than a sound lane gets with
     * the symbols that its last round has too many, and its loads stay within HFL_DECODE_MARGIN. */
    OVERRUN_MAX = 15
};

typedef struct {
    _Alignas(64) uint32_t offsets[2][GROUP_LANES / 2]; /* of the next byte of lane l: [l % 2][l / 2] */
    uint16_t phases[GROUP_LANES];                      /* how many bits of that byte are used up */
    vec512 *round_rows; /* where the round in progress goes, when groups are staggered */
    vec512 rows[LINE_ROWS + SPARE_ROWS];
} lane_group;

/* The coming bits of a group: plane p holds bits 16p to 16p + 15 of each lane. */
typedef struct {
    vec512 planes[8];
    vec512 used; /* bits since the offsets: the sum of each element's two bytes, modulo 128 */
} lane_window;

typedef struct {
    lane_group groups[GROUPS_MAX];
    lane_window started[GROUPS_MAX - 1]; /* of four groups, three are into their next round */
    const lane_table *table;
    const uint8_t *bits;
    const uint8_t *first_line; /* where the rows of lane 0 will go */
    size_t stride;
    uint32_t offset_limit;
    size_t group_count; /* 1, 2 or 4 */
    size_t row_count;   /* in each group */
} lane_decoder;

/* Call once the groups have their offsets and phases. */
void hfl_avx512_start_rounds(lane_decoder *decoder);

/* Runs rounds until there are at least `row_count` rows, which is at most LINE_ROWS. */
void hfl_avx512_run_rounds(lane_decoder *decoder, size_t row_count);

#endif
