/* The walk, one step of every chain at a time. A step takes two loads that seldom hit the nearest caches.
 * Each is prefetched half a round before it is due, so that misses of both kinds are always under way. */
#ifndef HFL_KERNELS_COMMON_CHAIN_WALK_H
#define HFL_KERNELS_COMMON_CHAIN_WALK_H

#include "base/compiler.h"
#include "kernels/sorting.h"

HFL_INLINE const uint32_t *find_run(hfl_run_map map, uint32_t row) {
    const hfl_row_group *group = map.groups + row / HFL_ROWS_PER_GROUP;
    const uint32_t *run =
        map.runs + (group->earlier + hfl_count_ones(group->starts << ~row % HFL_ROWS_PER_GROUP) - 1);
    __builtin_prefetch(run);
    return run;
}

HFL_INLINE uint8_t follow_run(hfl_run_map map, uint32_t *row, uint32_t run) {
    *row = ((*row << HFL_RUN_STEP_SHIFT) + run) >> HFL_RUN_STEP_SHIFT;
    __builtin_prefetch(map.groups + *row / HFL_ROWS_PER_GROUP);
    return (uint8_t)run;
}

static void hfl_walk_chains(uint8_t *dst, size_t steps, hfl_chains *chains, hfl_run_map map) {
    const size_t stride = chains->stride;
    const size_t count = chains->count;
    const size_t lead = count / 2;
    uint32_t *rows = chains->rows;
    const uint32_t *runs[HFL_CHAINS_MAX];
    for (size_t chain = 0; chain < lead; chain++) {
        runs[chain] = find_run(map, rows[chain]);
    }
    while (steps-- > 0) {
        for (size_t chain = 0; chain < count - lead; chain++) {
            runs[chain + lead] = find_run(map, rows[chain + lead]);
            dst[chain * stride + steps] = follow_run(map, &rows[chain], *runs[chain]);
        }
        for (size_t ahead = 0, chain = count - lead; ahead < lead; ahead++, chain++) {
            runs[ahead] = find_run(map, rows[ahead]);
            dst[chain * stride + steps] = follow_run(map, &rows[chain], *runs[chain]);
        }
    }
}

#endif
