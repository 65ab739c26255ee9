#include "model/matches/levels.h"

#include "model/matches/matches.h"

static const hfl_level levels[HFL_MATCH_LEVEL_MAX + 1] = {
    /* parser, chunk_bits, tables of {key_bytes, row_bits, ways}, good_length, overlap, least_gain */
    [2] = {HFL_PARSER_GREEDY, 20, {{6, 15, 1}}, 0, 0, 0},
    [3] = {HFL_PARSER_GREEDY, 21, {{5, 16, 1}, {8, 16, 1}}, 0, 0, 0},
    [4] = {HFL_PARSER_LAZY, 21, {{5, 15, 4}}, 128, 0, 0},
    [5] = {HFL_PARSER_LAZY, 22, {{5, 15, 4}, {10, 15, 4}}, 256, 0, 0},
    [6] = {HFL_PARSER_LAZY, 22, {{4, 14, 4}, {7, 15, 8}, {20, 15, 4}}, 256, 0, 0},
    [7] = {HFL_PARSER_PRICED, 22, {{4, 14, 4}, {8, 16, 4}, {20, 14, 4}}, 512, 6, 4},
    [8] = {HFL_PARSER_PRICED, 22, {{4, 14, 4}, {7, 16, 8}, {16, 15, 4}}, 512, 8, 1},
    [9] = {HFL_PARSER_PRICED, 22, {{4, 15, 8}, {8, 16, 8}, {20, 15, 8}}, 1024, 16, 0},
};

const hfl_level *hfl_level_parameters(int level) {
    return &levels[level < HFL_MATCH_LEVEL_MAX ? level : HFL_MATCH_LEVEL_MAX];
}
