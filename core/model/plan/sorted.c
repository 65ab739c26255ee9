#include "model/plan/sorted.h"

#include "model/plan/trials.h"

enum {
    SAMPLE_SIZE = 128 * 1024
};

static size_t size_of_samples(hfl_planner *planner, hfl_filter_kind kind, int level, const uint8_t *bytes,
                              size_t size) {
    const size_t parts = hfl_divide_up(size, (size_t)32 * SAMPLE_SIZE);
    size_t total = 0;
    for (size_t i = 0; i < parts; i++) {
        total += hfl_trial_size(&planner->coders, kind, level,
                                bytes + hfl_spread(i, parts, SAMPLE_SIZE, size), SAMPLE_SIZE);
    }
    return total;
}

/* A quick level with a handicap settles most text. */
static bool sorting_wins_clearly(hfl_planner *planner, const uint8_t *bytes, size_t size) {
    if (size < (size_t)4 * SAMPLE_SIZE) {
        return false;
    }
    const size_t sorted = size_of_samples(planner, HFL_FILTER_SORTED, planner->level, bytes, size);
    const size_t quickly = size_of_samples(planner, HFL_FILTER_MATCHES, HFL_SAMPLE_LEVEL, bytes, size);
    if (sorted < quickly - quickly / 6) {
        return true;
    }
    const size_t matched = size_of_samples(planner, HFL_FILTER_MATCHES, HFL_MATCH_LEVEL_MAX, bytes, size);
    return sorted < matched - matched / 32;
}

void hfl_plan_sorting(hfl_planner *planner, hfl_plan *plan, const uint8_t *content, size_t size) {
    for (hfl_region *region = plan->regions; region < plan->regions + plan->count; region++) {
        if (!hfl_region_is_matches(region)) {
            continue;
        }
        const bool clearly =
            sorting_wins_clearly(planner, content + hfl_region_start(region), hfl_region_size(region));
        region->segments->form.filter.kind = HFL_FILTER_SORTED;
        region->rivals =
            hfl_rivals_among(planner, clearly ? 0 : HFL_KINDS_MATCHES) & ~(hfl_kinds)HFL_KINDS_SORTED;
        /* What sorting wins for nearly all of a chunk is not worth finding out again for the whole. */
        if (clearly && hfl_region_size(region) > size - size / 8) {
            plan->rivals = hfl_rivals_among(planner, 0);
        }
    }
}
