/* The walk, one step of every chain at a time. A step takes two loads that seldom hit the nearest caches, so
 * each of them has a loop over the chains to itself, and that loop prefetches for the other. */
#ifndef HFL_KERNELS_COMMON_CHAIN_WALK_H
#define HFL_KERNELS_COMMON_CHAIN_WALK_H

#include "base/compiler.h"
#include "kernels/sorting.h"

static void hfl_walk_chains(uint8_t *dst, hfl_chains *chains, const hfl_run_map *map) {
    const hfl_row_group *groups = map->groups;
    const uint32_t *runs = map->runs;
    const size_t stride = chains->stride;
    const size_t last_length = chains->size - (chains->count - 1) * stride;
    uint32_t *rows = chains->rows;
    const uint32_t *found[HFL_CHAINS_MAX];
    for (size_t i = stride; i-- > 0;) {
        const size_t count = chains->count - (i >= last_length);
        for (size_t chain = 0; chain < count; chain++) {
            const uint32_t row = rows[chain];
            const hfl_row_group *group = groups + row / HFL_ROWS_PER_GROUP;
            found[chain] =
                runs + group->earlier + hfl_count_ones(group->starts << ~row % HFL_ROWS_PER_GROUP) - 1;
            __builtin_prefetch(found[chain]);
        }
        for (size_t chain = 0; chain < count; chain++) {
            const uint32_t run = *found[chain];
            const uint32_t row = ((rows[chain] << HFL_RUN_STEP_SHIFT) + run) >> HFL_RUN_STEP_SHIFT;
            rows[chain] = row;
            __builtin_prefetch(groups + row / HFL_ROWS_PER_GROUP);
            dst[chain * stride + i] = (uint8_t)run;
        }
    }
}

#endif
