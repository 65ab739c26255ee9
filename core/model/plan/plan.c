#include "model/plan/plan.h"

#include "model/plan/boundaries.h"
#include "model/plan/matching.h"
#include "model/plan/repeats.h"
#include "model/plan/segments.h"
#include "model/plan/sorted.h"

enum {
    /* A chunk has at most one region for this many bytes. Probes lie further apart than that as a rule. */
    REGION_SPACING = 8 * 1024,
    SHORT_PIECE = 64 * 1024
};

static size_t regions_max(size_t size) {
    return size / REGION_SPACING + 2;
}

hfl_planner *hfl_planner_in(hfl_arena *arena, const hfl_block_encoder *blocks, int level,
                            const hfl_filter_choice *choice) {
    const hfl_effort *effort = hfl_effort_of(level);
    const size_t size = hfl_arena_fit(arena, hfl_chunk_size_of_level(level));
    const bool has_matches = (effort->coders & HFL_KINDS_MATCHES) != 0;
    hfl_planner *planner = hfl_arena_take(arena, sizeof *planner);
    /* Without matches, only segments have rivals. */
    const hfl_coders coders = hfl_coders_in(arena, blocks, effort->coders, level,
                                            has_matches ? size : hfl_min(size, HFL_FILTERED_SIZE_MAX));
    hfl_region *regions = hfl_arena_take(arena, regions_max(size) * sizeof *regions);
    hfl_segment *segments =
        hfl_arena_take(arena, (regions_max(size) + 2 * size / HFL_FILTERED_SIZE_MAX) * sizeof *segments);
    uint32_t *repeats =
        hfl_arena_take(arena, has_matches ? hfl_repeats_table_size(size) * sizeof *repeats : 0);
    hfl_sampler_in(planner != NULL ? &planner->sampler : NULL, arena, blocks->kernels,
                   effort->row_searches > 0);
    if (planner != NULL) {
        planner->level = level;
        planner->effort = effort;
        planner->choice = *choice;
        planner->coders = coders;
        planner->coders.favour = effort->favour;
        planner->regions = regions;
        planner->segments = segments;
        planner->repeats = repeats;
    }
    return planner;
}

/* Segments end on a grid, so that levels with different chunk sizes judge the same bytes alike. A short piece
 * at either end of a stretch shares its neighbour's bytes. */
static size_t segment_end(size_t start, size_t end) {
    const size_t size = end - start;
    const size_t line = hfl_round_up(start + 1, HFL_FILTERED_SIZE_MAX);
    if (size <= HFL_FILTERED_SIZE_MAX) {
        return end;
    }
    const size_t pair_end = hfl_min(line + HFL_FILTERED_SIZE_MAX, end);
    const bool uneven = line - start < SHORT_PIECE || pair_end - line < SHORT_PIECE;
    return uneven ? start + hfl_round_up((pair_end - start) / 2, HFL_PACKING_UNIT) : line;
}

static hfl_region plan_filters(hfl_planner *planner, hfl_segment *segments, const uint8_t *content,
                               const hfl_stretch *stretch, hfl_precedent *precedent, bool alone) {
    hfl_region region = {.segments = segments};
    if (stretch->guess.filter.kind == HFL_FILTER_NONE &&
        (!hfl_has_coder(planner, HFL_FILTER_MATCHES) || !planner->choice.automatic)) {
        segments[region.count++] = (hfl_segment){.start = stretch->start, .end = stretch->end};
        return region;
    }
    for (size_t start = stretch->start, end; start < stretch->end; start = end) {
        end = segment_end(start, stretch->end);
        hfl_segment *segment = &segments[region.count++];
        *segment = (hfl_segment){.start = start, .end = end};
        if (planner->choice.automatic) {
            hfl_plan_segment(planner, segment, content, stretch, precedent, alone);
        } else {
            hfl_force_segment(planner, segment, content);
        }
    }
    return region;
}

/* Whether one segment can take the place of both. */
static bool can_merge(const hfl_segment *a, const hfl_segment *b) {
    return a->form.filter.kind == b->form.filter.kind && !hfl_kind_is_capped(a->form.filter.kind);
}

static void merge_segments(hfl_region *region) {
    size_t kept = 1;
    for (size_t i = 1; i < region->count; i++) {
        if (can_merge(&region->segments[kept - 1], &region->segments[i])) {
            region->segments[kept - 1].end = region->segments[i].end;
        } else {
            region->segments[kept++] = region->segments[i];
        }
    }
    region->count = kept;
}

static void merge_regions(hfl_plan *plan) {
    size_t kept = 0;
    for (size_t i = 0; i < plan->count; i++) {
        hfl_region *region = &plan->regions[i];
        hfl_region *before = &plan->regions[kept > 0 ? kept - 1 : 0];
        merge_segments(region);
        if (kept > 0 && before->count == 1 && region->count == 1 && before->rivals == region->rivals &&
            can_merge(before->segments, region->segments)) {
            before->segments->end = region->segments->end;
        } else {
            plan->regions[kept++] = *region;
        }
    }
    plan->count = kept;
}

hfl_plan hfl_plan_chunk(hfl_planner *planner, const uint8_t *content, size_t size) {
    hfl_plan plan = {.regions = planner->regions};
    hfl_boundary_finder finder = hfl_boundary_finder_over(&planner->sampler, content, size);
    hfl_precedent precedent = {.rate = 0};
    hfl_segment *segments = planner->segments;
    for (size_t done = 0; done < size;) {
        hfl_stretch stretch = planner->choice.automatic
                                  ? hfl_next_stretch(&finder)
                                  : (hfl_stretch){0, size, .guess = {planner->choice.forced, 0}};
        done = stretch.end = plan.count + 1 < regions_max(size) ? stretch.end : size;
        const bool alone = stretch.end - stretch.start == size;
        plan.regions[plan.count] = plan_filters(planner, segments, content, &stretch, &precedent, alone);
        segments += plan.regions[plan.count++].count;
    }
    if (hfl_has_coder(planner, HFL_FILTER_MATCHES)) {
        hfl_plan_matches(planner, &plan, content, size);
    }
    merge_regions(&plan);
    if (hfl_has_coder(planner, HFL_FILTER_SORTED)) {
        hfl_plan_sorting(planner, &plan, content, size);
    }
    /* Nothing is tried twice on the same bytes. */
    if (plan.count == 1 && plan.regions->count == 1) {
        plan.rivals &= ~(plan.regions->rivals | 1U << plan.regions->segments->form.filter.kind);
    }
    return plan;
}
