#include "model/plan/levels.h"

#include "model/matches/matches.h"
#include "model/methods.h"

/* clang-format off */
static const hfl_effort efforts[HFL_LEVEL_MAX + 1] = {
    /* level, price, doubt, trials, share, searches, spares, favour */
    { 1, 150,  4,  0,   0, 0, false, HFL_FAVOUR_SPEED}, /* HFL_PROBING */
    { 1, 150,  4,  2,   0, 0, false, HFL_FAVOUR_SPEED},
    { 2,  25,  2,  3, 256, 1, false, HFL_FAVOUR_SPEED},
    { 3,  25,  2,  3, 256, 1, false, HFL_FAVOUR_SPEED},
    { 4,  20,  3,  3, 128, 2, false, HFL_FAVOUR_SPEED},
    { 5,  20,  3,  3, 128, 2, false, HFL_FAVOUR_SPEED},
    { 6,  20,  3,  3, 128, 2, false, HFL_FAVOUR_SPEED},
    { 7,  10,  4,  4,  32, 2, false, HFL_FAVOUR_SPEED},
    { 8,  10,  4,  4,  32, 2, false, HFL_FAVOUR_SPEED},
    { 9,  10,  4,  4,  32, 2, false, HFL_FAVOUR_SPEED},
    {10,   1,  4,  5,  32, 4, false, HFL_FAVOUR_SIZE},
    {11,   0, 24, 12,  32, 4, true,  HFL_FAVOUR_SIZE},
};
/* clang-format on */

const hfl_effort *hfl_effort_of(int level) {
    return &efforts[level];
}

size_t hfl_chunk_size_of_level(int level) {
    return level >= hfl_sorted_coder.level    ? HFL_CHUNK_SIZE_MAX
           : level >= hfl_matches_coder.level ? hfl_matches_chunk_size(level)
                                              : (size_t)1 << 20;
}
