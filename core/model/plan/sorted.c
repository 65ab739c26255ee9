#include "model/plan/sorted.h"

#include "model/plan/trials.h"

enum {
    SAMPLE_SIZE = 128 * 1024
};

static void weigh_sorting(hfl_planner *planner, hfl_region *region, const uint8_t *content) {
    const size_t size = hfl_region_size(region);
    const uint8_t *bytes = content + hfl_region_start(region);
    const size_t length = SAMPLE_SIZE;
    const size_t parts = hfl_divide_up(size, 32 * length);
    region->segments->form.filter.kind = HFL_FILTER_SORTED;
    region->rivals = HFL_KINDS_MATCHES;
    if (planner->effort->trials == HFL_TRY_ALWAYS || size < 4 * length) {
        return;
    }
    size_t sorted = 0;
    for (size_t i = 0; i < parts; i++) {
        sorted += hfl_trial_size(&planner->coders, HFL_FILTER_SORTED, planner->level,
                                 bytes + hfl_spread(i, parts, length, size), length);
    }
    /* A quick level with a handicap settles most text. */
    static const struct {
        int level;
        unsigned handicap; /* one part in this many */
    } heats[] = {{HFL_SAMPLE_LEVEL, 6}, {HFL_MATCH_LEVEL_MAX, 32}};
    for (size_t heat = 0; heat < sizeof heats / sizeof *heats && region->rivals != 0; heat++) {
        size_t matched = 0;
        for (size_t i = 0; i < parts; i++) {
            matched += hfl_trial_size(&planner->coders, HFL_FILTER_MATCHES, heats[heat].level,
                                      bytes + hfl_spread(i, parts, length, size), length);
        }
        region->rivals = sorted < matched - matched / heats[heat].handicap ? 0 : region->rivals;
    }
}

void hfl_plan_sorting(hfl_planner *planner, hfl_plan *plan, const uint8_t *content, size_t size) {
    for (hfl_region *region = plan->regions; region < plan->regions + plan->count; region++) {
        if (!hfl_region_is_matches(region)) {
            continue;
        }
        weigh_sorting(planner, region, content);
        /* What sorting wins for nearly all of a chunk is not worth finding out again for the whole. */
        if (region->rivals == 0 && hfl_region_size(region) > size - size / 8) {
            plan->rivals = 0;
        }
    }
}
