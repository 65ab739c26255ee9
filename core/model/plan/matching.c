#include "model/plan/matching.h"

#include "model/plan/repeats.h"
#include "model/plan/streams.h"
#include "model/plan/trials.h"

enum {
    /* Ratios are in these units. */
    WHOLE = 1024,
    /* What it costs to end matches and start them again, at the least. */
    CUT_COST = 2 * 1024,
    SHORT_REGION_SIZE = 96 * 1024
};

static void give_to_matches(hfl_region *region) {
    *region->segments = (hfl_segment){.start = hfl_region_start(region),
                                      .end = hfl_region_end(region),
                                      .form.filter = hfl_filter_of_kind(HFL_FILTER_MATCHES)};
    region->count = 1;
    region->rivals = 0;
}

static bool has_kind(const hfl_region *region, hfl_filter_kind kind) {
    for (size_t i = 0; i < region->count; i++) {
        if (region->segments[i].form.filter.kind == kind) {
            return true;
        }
    }
    return false;
}

/* Whether no filter changes its bytes for the better. */
static bool is_plain(const hfl_region *region) {
    for (const hfl_segment *segment = region->segments; segment < region->segments + region->count;
         segment++) {
        if (segment->form.filter.kind >= HFL_FILTER_SEQUENCE && segment->coded_size < segment->plain_size) {
            return false;
        }
    }
    return true;
}

/* What matches make of a sample, relative to plain coding. */
static size_t matched_ratio(hfl_planner *planner, const uint8_t *bytes, size_t size) {
    const size_t sampled = hfl_gather_pieces(&planner->sampler, bytes, size,
                                             hfl_is_hopeful(planner) ? 32 : 256, HFL_TRIAL_SIZE_MIN);
    const size_t plain = hfl_plain_sample_size(planner, sampled);
    return hfl_min(hfl_scale(WHOLE, hfl_sample_size_under(planner, HFL_FILTER_MATCHES, sampled), plain),
                   2 * WHOLE);
}

/* The least that matches may reach on a whole region: they gain more than on a sample, but only in
 * proportion. */
static size_t hoped_ratio(const hfl_planner *planner, size_t sampled_ratio) {
    const size_t ratio = hfl_min(sampled_ratio, WHOLE);
    const size_t gain = WHOLE - ratio;
    return hfl_is_hopeful(planner) ? ratio - hfl_min(gain, ratio * 2 / 5)
                                   : ratio - hfl_min(gain / 2, ratio / 4);
}

/* Lets matches at the streams of a segment, of which `repeated` bytes repeat earlier ones. */
static void open_streams(hfl_planner *planner, hfl_segment *segment, const uint8_t *content, size_t ratio,
                         size_t repeated) {
    const size_t size = segment->end - segment->start;
    const bool is_sequence = segment->form.filter.kind == HFL_FILTER_SEQUENCE;
    if (segment->form.filter.kind == HFL_FILTER_VALUES &&
        segment->coded_size < size / (segment->lively_streams > 2 ? 5 : 8)) {
        hfl_consider_mixing(planner, segment, content);
    }
    /* Among four letters, the quicker parsers miss all but the longest repeats. */
    const bool has_repeats = is_sequence ? repeated > size / (hfl_is_hopeful(planner) ? 16 : 3)
                                         : repeated > size / 32 || ratio < WHOLE - WHOLE / 16;
    segment->streams_may_repeat =
        has_repeats ||
        (hfl_is_hopeful(planner) && (!is_sequence || hfl_has_coder(planner, HFL_FILTER_SORTED)));
    if (has_repeats || planner->effort->trials == HFL_TRY_ALWAYS) {
        segment->form.stored = (hfl_stored_mask){{0}};
    }
}

/* Returns the bytes of the region that repeat earlier regions. */
static size_t judge(hfl_planner *planner, hfl_region *region, hfl_repeat_finder *finder) {
    const size_t start = hfl_region_start(region);
    const size_t size = hfl_region_size(region);
    for (size_t i = 0; i < region->count; i++) {
        region->plain_size += region->segments[i].plain_size;
        region->coded_size += region->segments[i].coded_size;
    }
    const size_t ratio = matched_ratio(planner, finder->content + start, size);
    region->matched_size = hfl_scale(region->plain_size, ratio, WHOLE);
    /* The streams of values may gain from matches too, which their estimate leaves out. */
    const bool has_values = has_kind(region, HFL_FILTER_VALUES);
    const size_t filtered_size = region->coded_size - region->coded_size / (has_values ? 3 : 32);
    if (region->matched_size < filtered_size) {
        give_to_matches(region);
        return 0;
    }
    const bool far_ahead = region->coded_size < region->plain_size * 7 / 8 && !hfl_is_hopeful(planner);
    size_t repeated = 0;
    size_t shared = 0;
    hfl_sample_bytes(&planner->sampler, finder->content + start, size);
    hfl_repeat_finder_start(finder, &planner->sampler, start, size, region->coded_size,
                            is_plain(region) ? HFL_REPEATS_AND_RUNS
                            : far_ahead      ? HFL_MANY_REPEATS
                                             : HFL_REPEATS);
    for (size_t i = 0; i < region->count; i++) {
        hfl_segment *segment = &region->segments[i];
        const bool is_tiny = segment->coded_size < (segment->end - segment->start) / 64;
        const hfl_repeats repeats =
            is_tiny ? (hfl_repeats){0, 0, 0} : hfl_find_repeats(finder, segment->start, segment->end);
        open_streams(planner, segment, finder->content, ratio, repeats.within);
        repeated += repeats.all;
        shared += repeats.from_before;
    }
    const size_t hoped_size = hfl_size_after_matches(
        planner, region->plain_size, hfl_scale(region->plain_size, hoped_ratio(planner, ratio), WHOLE),
        repeated, size);
    if (is_plain(region) && hfl_scale(region->matched_size, size - repeated, size) < filtered_size * 3 / 4) {
        give_to_matches(region);
    } else {
        const bool likely = hoped_size < region->coded_size - region->coded_size / 128 || ratio < WHOLE / 16;
        region->rivals = hfl_rivals_among(planner, likely ? hfl_repeat_coders(planner) : 0);
    }
    return shared;
}

/* What a region's filters save over matches. A sample can flatter matches, so it is not trusted below what
 * the filters save over plain coding, in part. */
static size_t gain_of(const hfl_region *region) {
    if (is_plain(region)) {
        return region->matched_size -
               hfl_min(region->coded_size + region->coded_size / 8, region->matched_size);
    }
    const size_t over_plain = region->plain_size - hfl_min(region->coded_size, region->plain_size);
    return hfl_max(region->matched_size - hfl_min(region->coded_size, region->matched_size), over_plain / 3);
}

/* Matches cannot reach across a filtered region. So it has to save more than they lose, most of all if it
 * lies between two of their regions. */
static void absorb_small_gains(hfl_plan *plan) {
    for (size_t first = 0, end; first < plan->count; first = end + 1) {
        size_t gain = 0;
        for (end = first; end < plan->count && !hfl_region_is_matches(&plan->regions[end]); end++) {
            gain += gain_of(&plan->regions[end]);
        }
        const size_t before = first > 0 ? plan->regions[first - 1].matched_size : 0;
        const size_t after = end < plan->count ? plan->regions[end].matched_size : 0;
        const bool absorbed = before + after > 0 && gain < CUT_COST + hfl_min(before, after) / 32;
        for (size_t i = first; absorbed && i < end; i++) {
            give_to_matches(&plan->regions[i]);
        }
    }
}

/* Whether the chunk might be smaller as one stretch of matches than in its regions. */
static bool may_gain_as_one(const hfl_planner *planner, const hfl_plan *plan, size_t size, size_t shared) {
    size_t gain = 0;
    size_t matched_size = 0;
    size_t runs = 0;
    bool matching = false;
    for (size_t i = 0; i < plan->count; i++) {
        const hfl_region *region = &plan->regions[i];
        gain += hfl_region_is_matches(region) ? 0 : gain_of(region);
        matched_size += hfl_region_is_matches(region) || region->rivals != 0 ? region->matched_size : 0;
        runs += region->rivals != 0 || (hfl_region_is_matches(region) && !matching);
        matching = hfl_region_is_matches(region);
    }
    return shared > size / 32 || (runs > 1 && gain < matched_size / 4 && hfl_is_hopeful(planner));
}

/* Data such as sequencer reads changes its letters all the time, and has repeats across those changes. */
static void join_short_plain_regions(hfl_plan *plan) {
    size_t kept = 1;
    size_t latest_size = hfl_region_size(plan->regions);
    for (size_t i = 1; i < plan->count; i++) {
        hfl_region *before = &plan->regions[kept - 1];
        const hfl_region *region = &plan->regions[i];
        const bool is_short = hfl_min(latest_size, hfl_region_size(region)) < SHORT_REGION_SIZE;
        latest_size = hfl_region_size(region);
        if (is_short && is_plain(before) && is_plain(region)) {
            before->count += region->count;
        } else {
            plan->regions[kept++] = *region;
        }
    }
    plan->count = kept;
}

void hfl_plan_matches(hfl_planner *planner, hfl_plan *plan, const uint8_t *content, size_t size) {
    /* A forced filter gives way to matches that are smaller, and a small chunk is no more work than its
     * samples. */
    if (!planner->choice.automatic || size <= 2 * (size_t)HFL_TRIAL_SIZE_MIN) {
        for (size_t i = 0; i < plan->count; i++) {
            for (size_t k = 0; k < plan->regions[i].count; k++) {
                plan->regions[i].segments[k].streams_may_repeat = true;
            }
        }
        plan->rivals = hfl_rivals_among(planner, hfl_repeat_coders(planner));
        return;
    }
    join_short_plain_regions(plan);
    hfl_repeat_finder finder;
    hfl_repeat_finder_over(&finder, planner->repeats, content, size);
    size_t shared = 0;
    for (size_t i = 0; i < plan->count; i++) {
        shared += judge(planner, &plan->regions[i], &finder);
    }
    absorb_small_gains(plan);
    if (plan->count > 1) {
        const bool likely = may_gain_as_one(planner, plan, size, shared);
        plan->rivals = hfl_rivals_among(planner, likely ? hfl_repeat_coders(planner) : 0);
    }
}
