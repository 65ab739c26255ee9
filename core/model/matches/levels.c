#include "model/matches/levels.h"

#include "model/matches/matches.h"

/* A table that takes every position, and one that takes every other. */
#define FULL(key_bytes, slot_bits)                                                                           \
    { key_bytes, slot_bits, false }
#define HALF(key_bytes, slot_bits)                                                                           \
    { key_bytes, slot_bits, true }

/* clang-format off */
static const hfl_level levels[HFL_MATCH_LEVEL_MAX + 1] = {
    /* parser, chunk_bits, skim_length, tables, tail, good_length, cut_max, least_gain */
    [2] = {HFL_PARSER_GREEDY, 21, 14, {HALF(7, 15)}, 32, 0, 0, 0},
    [3] = {HFL_PARSER_LAZY, 22, 25, {FULL(7, 17)}, 64, 0, 0, 0},
    [4] = {HFL_PARSER_LAZIER, 22, 0, {FULL(7, 18), HALF(12, 18)}, 128, 0, 0, 0},
    [5] = {HFL_PARSER_LAZIER, 22, 0, {FULL(6, 18), FULL(9, 19), HALF(18, 18)}, 128, 0, 0, 0},
    [6] = {HFL_PARSER_LAZIER, 22, 0, {FULL(6, 17), FULL(8, 19), FULL(13, 19), HALF(24, 17)}, 256, 0, 0, 0},
    [7] = {HFL_PARSER_PRICED, 22, 0, {FULL(4, 16), FULL(6, 18), FULL(9, 19), HALF(16, 18), HALF(32, 17)},
           256, 512, 0, 4},
    [8] = {HFL_PARSER_PRICED, 22, 0, {FULL(4, 16), FULL(6, 18), FULL(8, 19), FULL(12, 18), HALF(20, 17),
                                      HALF(44, 16)}, 256, 512, 2, 1},
    [9] = {HFL_PARSER_PRICED, 22, 0, {FULL(4, 16), FULL(5, 17), FULL(7, 19), FULL(10, 18), HALF(15, 17),
                                      HALF(26, 17), HALF(56, 16)}, 256, 1024, 12, 0},
};
/* clang-format on */

const hfl_level *hfl_level_parameters(int level) {
    return &levels[level < HFL_MATCH_LEVEL_MAX ? level : HFL_MATCH_LEVEL_MAX];
}
