#include "model/plan/matching.h"

#include "model/plan/repeats.h"

enum {
    PIECE_SIZE = 4 * 1024,
    SAMPLE_SIZE_MIN = 4 * PIECE_SIZE,
    SAMPLE_LEVEL = 3,
    /* Ratios are in these units. */
    WHOLE = 1024,
    /* What it costs to end matches and start them again, at the least. */
    CUT_COST = 2 * 1024,
    SHORT_REGION_SIZE = 96 * 1024,
    SORTING_SAMPLE_SIZE = 128 * 1024
};

static bool is_hopeful(const hfl_planner *planner) {
    return planner->effort->trials != HFL_TRY_IF_CLOSE;
}

/* Matches and, at the levels that have it, sorting. */
static hfl_kinds repeat_coders(const hfl_planner *planner) {
    return planner->effort->coders & ~(hfl_kinds)HFL_KINDS_PLAIN;
}

/* What `kind` makes of the bytes in the sampler. Samples are for telling kinds of data apart, so a quick
 * level serves for them. */
static size_t sample_size_under(hfl_planner *planner, hfl_filter_kind kind, size_t size) {
    return hfl_trial_size(&planner->coders, kind, (int)hfl_min((size_t)planner->level, SAMPLE_LEVEL),
                          planner->sampler.bytes, size);
}

/* Copies pieces from all over the bytes into the sampler, about one part in `share`, and returns their size.
 */
static size_t gather(hfl_sampler *sampler, const uint8_t *bytes, size_t size, size_t share, size_t least) {
    const size_t pieces = hfl_min(hfl_max(size / share, least), HFL_SAMPLE_BUFFER_SIZE) / PIECE_SIZE;
    if (size <= pieces * PIECE_SIZE) {
        memcpy(sampler->bytes, bytes, size);
        return size;
    }
    for (size_t i = 0; i < pieces; i++) {
        memcpy(sampler->bytes + i * PIECE_SIZE, bytes + hfl_spread(i, pieces, PIECE_SIZE, size), PIECE_SIZE);
    }
    return pieces * PIECE_SIZE;
}

static size_t sample_entropy(const hfl_sampler *sampler, size_t size, size_t pieces) {
    return hfl_min(hfl_bits_in_pieces(sampler->kernels, sampler->bytes, size, pieces) / 8, size) + 1;
}

/* What plain coding makes of the bytes in the sampler. Coding them shows what their tables cost, unless
 * Huffman's floor of a bit a byte hides that. */
static size_t plain_sample_size(hfl_planner *planner, size_t size) {
    const size_t entropy = sample_entropy(&planner->sampler, size, hfl_divide_up(size, PIECE_SIZE));
    return hfl_min(sample_size_under(planner, HFL_FILTER_NONE, size), entropy + entropy / 12);
}

static size_t repeats_in_stream(hfl_planner *planner, const uint8_t *bytes, size_t size) {
    hfl_sampler *sampler = &planner->sampler;
    hfl_sample_bytes(sampler, bytes, size);
    const size_t bits = hfl_estimate_bits(sampler->kernels, sampler->counts[0]);
    hfl_repeat_finder finder;
    hfl_repeat_finder_over(&finder, planner->repeats, bytes, size);
    hfl_repeat_finder_start(&finder, sampler, 0, size, hfl_scale(size, bits, 8 * sampler->count),
                            HFL_REPEATS);
    return hfl_find_repeats(&finder, 0, size).all;
}

/* What is left of `plain` bytes, if matches make `sampled` bytes of them on the evidence of a sample, and
 * `repeated` bytes in `size` are known to repeat. The two gains overlap, unless one is hopeful. */
static size_t after_matches(const hfl_planner *planner, size_t plain, size_t sampled, size_t repeated,
                            size_t size) {
    return is_hopeful(planner) ? hfl_scale(sampled, size - repeated, size)
                               : hfl_min(sampled, hfl_scale(plain, size - repeated, size));
}

hfl_kinds hfl_stream_rivals(hfl_planner *planner, const uint8_t *bytes, size_t size) {
    if (planner->effort->trials == HFL_TRY_ALWAYS) {
        return repeat_coders(planner);
    }
    const size_t repeated = repeats_in_stream(planner, bytes, size);
    const size_t sampled = gather(&planner->sampler, bytes, size, 32, PIECE_SIZE);
    const size_t plain = plain_sample_size(planner, sampled);
    /* A short sample has little to refer to, so a whole stream does better. */
    const size_t bar = is_hopeful(planner) ? plain + plain / 64 + 16 : plain - plain / 10;
    hfl_kinds rivals = 0;
    for (hfl_filter_kind kind = HFL_FILTER_MATCHES; kind <= HFL_FILTER_SORTED; kind++) {
        if (hfl_has_coder(planner, kind)) {
            const size_t coded =
                after_matches(planner, plain, sample_size_under(planner, kind, sampled), repeated, size);
            rivals |= coded < hfl_min(bar, sampled - sampled / 64) ? 1U << kind : 0;
        }
    }
    return rivals;
}

/* Where whole residuals repeat, planes would each tell the same story. */
static void consider_mixing(hfl_planner *planner, hfl_segment *segment, const uint8_t *content) {
    const size_t size = segment->end - segment->start;
    hfl_form mixed = {segment->form.filter, segment->form.head, {{0}}};
    mixed.filter.layout = HFL_LAYOUT_MIXED;
    mixed.filter.order = (unsigned)hfl_min(mixed.filter.order, 1);
    mixed.filter.row = 0;
    if (!hfl_filter_is_valid(&mixed.filter) || mixed.filter.order == 0 ||
        size < 2 * (size_t)SAMPLE_SIZE_MIN) {
        return;
    }
    const hfl_planes_layout layout = hfl_form_layout(&mixed, size);
    const size_t records = PIECE_SIZE / hfl_filter_stride(&mixed.filter);
    const size_t count = records * mixed.filter.channels;
    const size_t pieces = SAMPLE_SIZE_MIN / PIECE_SIZE;
    hfl_sampler *sampler = &planner->sampler;
    for (size_t i = 0; i < pieces; i++) {
        const size_t first = hfl_spread(i, pieces, records, layout.values.count / mixed.filter.channels);
        hfl_take_residuals(&sampler->tiles, &layout.values, sampler->bytes + i * count * mixed.filter.width,
                           content + segment->start + mixed.head, first * mixed.filter.channels, count);
    }
    const size_t sampled = pieces * count * mixed.filter.width;
    /* The sample pays for tables that a whole segment shares. The planes may gain from matches too. */
    const size_t mixed_size =
        hfl_scale(size, sample_size_under(planner, HFL_FILTER_MATCHES, sampled), sampled);
    const size_t tables = size / 128;
    if (mixed_size < segment->coded_size * 2 / 3 + tables) {
        segment->form = mixed;
        segment->coded_size = mixed_size;
    } else if (mixed_size < segment->coded_size * 3 / 2 + tables &&
               (is_hopeful(planner) || segment->lively_streams > 2)) {
        const size_t last = hfl_min(segment->rival_form_count, HFL_RIVAL_FORMS - 1);
        segment->rival_forms[last] = mixed;
        segment->rival_form_count = last + 1;
    }
}

static bool is_matches(const hfl_region *region) {
    return region->segments->form.filter.kind == HFL_FILTER_MATCHES;
}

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
    const size_t sampled =
        gather(&planner->sampler, bytes, size, is_hopeful(planner) ? 32 : 256, SAMPLE_SIZE_MIN);
    const size_t plain = plain_sample_size(planner, sampled);
    return hfl_min(hfl_scale(WHOLE, sample_size_under(planner, HFL_FILTER_MATCHES, sampled), plain),
                   2 * WHOLE);
}

/* The least that matches may reach on a whole region: they gain more than on a sample, but only in
 * proportion. */
static size_t hoped_ratio(const hfl_planner *planner, size_t sampled_ratio) {
    const size_t ratio = hfl_min(sampled_ratio, WHOLE);
    const size_t gain = WHOLE - ratio;
    return is_hopeful(planner) ? ratio - hfl_min(gain, ratio * 2 / 5) : ratio - hfl_min(gain / 2, ratio / 4);
}

/* Lets matches at the streams of a segment, of which `repeated` bytes repeat earlier ones. */
static void open_streams(hfl_planner *planner, hfl_segment *segment, const uint8_t *content, size_t ratio,
                         size_t repeated) {
    const size_t size = segment->end - segment->start;
    const bool is_sequence = segment->form.filter.kind == HFL_FILTER_SEQUENCE;
    if (segment->form.filter.kind == HFL_FILTER_VALUES &&
        segment->coded_size < size / (segment->lively_streams > 2 ? 5 : 8)) {
        consider_mixing(planner, segment, content);
    }
    /* Among four letters, the quicker parsers miss all but the longest repeats. */
    const bool has_repeats = is_sequence ? repeated > size / (is_hopeful(planner) ? 16 : 3)
                                         : repeated > size / 32 || ratio < WHOLE - WHOLE / 16;
    segment->streams_may_repeat =
        has_repeats || (is_hopeful(planner) && (!is_sequence || hfl_has_coder(planner, HFL_FILTER_SORTED)));
    if (has_repeats || planner->effort->trials == HFL_TRY_ALWAYS) {
        segment->form.stored = (hfl_stored_mask){{0}};
    }
}

/* Returns the bytes of the region that repeat earlier regions. */
static size_t judge(hfl_planner *planner, hfl_region *region, hfl_repeat_finder *finder) {
    const size_t start = hfl_region_start(region);
    const size_t size = hfl_region_end(region) - start;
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
    const bool far_ahead = region->coded_size < region->plain_size * 7 / 8 && !is_hopeful(planner);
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
    const size_t hoped_size =
        after_matches(planner, region->plain_size,
                      hfl_scale(region->plain_size, hoped_ratio(planner, ratio), WHOLE), repeated, size);
    if (is_plain(region) && hfl_scale(region->matched_size, size - repeated, size) < filtered_size * 3 / 4) {
        give_to_matches(region);
    } else if (hoped_size < region->coded_size - region->coded_size / 128 || ratio < WHOLE / 16 ||
               planner->effort->trials == HFL_TRY_ALWAYS) {
        region->rivals = repeat_coders(planner);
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
        for (end = first; end < plan->count && !is_matches(&plan->regions[end]); end++) {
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
        gain += is_matches(region) ? 0 : gain_of(region);
        matched_size += is_matches(region) || region->rivals != 0 ? region->matched_size : 0;
        runs += region->rivals != 0 || (is_matches(region) && !matching);
        matching = is_matches(region);
    }
    return planner->effort->trials == HFL_TRY_ALWAYS || shared > size / 32 ||
           (runs > 1 && gain < matched_size / 4 && is_hopeful(planner));
}

static size_t region_size(const hfl_region *region) {
    return hfl_region_end(region) - hfl_region_start(region);
}

/* Data such as sequencer reads changes its letters all the time, and has repeats across those changes. */
static void join_short_plain_regions(hfl_plan *plan) {
    size_t kept = 1;
    size_t latest_size = region_size(plan->regions);
    for (size_t i = 1; i < plan->count; i++) {
        hfl_region *before = &plan->regions[kept - 1];
        const hfl_region *region = &plan->regions[i];
        const bool is_short = hfl_min(latest_size, region_size(region)) < SHORT_REGION_SIZE;
        latest_size = region_size(region);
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
    if (!planner->choice.automatic || size <= 2 * (size_t)SAMPLE_SIZE_MIN) {
        for (size_t i = 0; i < plan->count; i++) {
            for (size_t k = 0; k < plan->regions[i].count; k++) {
                plan->regions[i].segments[k].streams_may_repeat = true;
            }
        }
        plan->rivals = repeat_coders(planner);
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
    if (plan->count > 1 && may_gain_as_one(planner, plan, size, shared)) {
        plan->rivals = repeat_coders(planner);
    }
}

static void weigh_sorting(hfl_planner *planner, hfl_region *region, const uint8_t *content) {
    const size_t size = hfl_region_end(region) - hfl_region_start(region);
    const uint8_t *bytes = content + hfl_region_start(region);
    const size_t length = SORTING_SAMPLE_SIZE;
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
    } heats[] = {{SAMPLE_LEVEL, 6}, {HFL_MATCH_LEVEL_MAX, 32}};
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
        if (!is_matches(region)) {
            continue;
        }
        weigh_sorting(planner, region, content);
        /* What sorting wins for nearly all of a chunk is not worth finding out again for the whole. */
        if (region->rivals == 0 && region_size(region) > size - size / 8) {
            plan->rivals = 0;
        }
    }
}
