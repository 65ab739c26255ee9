#include "model/plan/spans.h"

#include "base/compiler.h"
#include "model/plan/regions.h"
#include "model/plan/repeats.h"

enum {
    REGION_SPACING = 24 * 1024, /* a chunk has at most one region for this many bytes */
    SHORT_SEGMENT = 64 * 1024,  /* too short to pay for its tables, or to set a precedent */
    DRIFT_SHARE = 8,            /* a settled shape may take this share more than it did before, */
    SEARCH_PERIOD = 4,          /* and is searched for again in every so many segments */
    CUT_COST = 1024,            /* a region between plain ones cuts their blocks short, */
    CUT_SHARE = 32,             /* and costs their matches this share of the smaller */
    KEPT_SHARE = 2, /* a transform's streams keep this share of the gain that matches have on its bytes */

    ACROSS_SHARE = 48 /* this share of the short repeats between regions may be worth having */
};

_Static_assert(sizeof(hfl_region) <= HFL_REGION_ROOM, "a region fits its room");

static size_t regions_max(size_t size) {
    return size / REGION_SPACING + 2;
}

size_t hfl_spans_max(size_t size) {
    return 2 * regions_max(size) + 2 * size / HFL_CAPPED_SIZE_MAX + 1;
}

static void start_span(hfl_span *span, const uint8_t *content, size_t start, size_t end, hfl_span *parts) {
    span->stream = (hfl_stream){content + start, end - start, start, .sized = true};
    span->parts = parts;
    span->count = span->plain = span->gain = span->candidates.count = 0;
}

static bool has_wide_coders(const hfl_planner *planner) {
    return planner->effort->level >= hfl_matches_coder.level;
}

/* Segments end on a grid, so that levels with different chunk sizes judge the same bytes alike. A short piece
 * at either end of a region shares its neighbour's bytes. */
static size_t segment_end(size_t start, size_t end) {
    const size_t line = hfl_round_up(start + 1, HFL_CAPPED_SIZE_MAX);
    const size_t pair_end = hfl_min(line + HFL_CAPPED_SIZE_MAX, end);
    const bool uneven = line - start < SHORT_SEGMENT || pair_end < line + SHORT_SEGMENT;
    return end - start <= HFL_CAPPED_SIZE_MAX ? end
           : uneven                           ? start + hfl_round_up((pair_end - start) / 2, HFL_PACKING_UNIT)
                                              : line;
}

/* `precedent` is the shape of the segment before, and `rate` what it made of HFL_PAR bytes if it was
 * confirmed. */
static void look_at_segment(hfl_planner *planner, hfl_span *segment, hfl_shape *precedent, size_t *rate) {
    const size_t size = segment->stream.size;
    const bool is_due = segment->stream.offset / HFL_CAPPED_SIZE_MAX % SEARCH_PERIOD == 0;
    hfl_look look;
    hfl_look_at(&look, planner, &segment->stream, size, &segment->candidates);
    look.precedent = *precedent;
    look.expected = is_due ? 0 : hfl_scale(size, *rate + *rate / DRIFT_SHARE, HFL_PAR);
    look.forced = planner->forced.method != NULL;
    if (look.forced) {
        planner->forced.method->propose(&look);
    } else {
        hfl_ask_methods(&look, HFL_NARROW);
    }
    if (segment->candidates.count == 0) {
        hfl_offer(&look, &planner->forced, look.plain);
    }
    segment->plain = look.plain.bytes;
    const hfl_candidate *values = hfl_offered(&look, &hfl_values_transform);
    if (values != NULL && size >= SHORT_SEGMENT && values->form.shape.layout != HFL_LAYOUT_MIXED) {
        *rate = hfl_shapes_equal(&values->form.shape, precedent)
                    ? hfl_scale(HFL_PAR, values->cost.bytes, size) + 1
                    : 0;
        *precedent = values->form.shape;
    }
}

/* Without wide coders, plain bytes have nothing to be compared with, and get no segments. */
static void divide(hfl_planner *planner, hfl_span *span, const uint8_t *content, hfl_region region) {
    const bool is_cut = region.guess.method->capped || planner->forced.method == NULL;
    const size_t last = region.start + span->stream.size;
    if (region.guess.method == &hfl_blocks_coder && !has_wide_coders(planner)) {
        return;
    }
    for (size_t start = region.start, end, rate = 0; start < last; start = end) {
        end = is_cut ? segment_end(start, last) : last;
        hfl_span *segment = &span->parts[span->count++];
        start_span(segment, content, start, end, NULL);
        segment->stream.shape = region.guess.shape;
        look_at_segment(planner, segment, &region.runner_up, &rate);
    }
}

/* The look is kept off the stack of what follows. */
static HFL_NOINLINE void ask_wide(hfl_planner *planner, hfl_span *span, unsigned reach) {
    hfl_look look;
    hfl_look_at(&look, planner, &span->stream, span->stream.size, &span->candidates);
    hfl_ask_methods(&look, reach);
}

/* Offers the parts of a span, with `doubt` added to their error. */
static void offer_parts(hfl_span *span, size_t doubt) {
    hfl_cost parts = {.error = doubt};
    span->plain = 0;
    for (const hfl_span *part = span->parts; part < span->parts + span->count; part++) {
        parts = part->candidates.count > 0 ? hfl_cost_sum(parts, part->candidates.list->cost) : parts;
        span->plain += part->plain;
    }
    span->candidates.count = span->count > 0;
    span->candidates.list[0] = (hfl_candidate){.cost = parts};
    span->gain = span->plain - hfl_min(parts.bytes, span->plain);
}

/* Lets matches contest the segments of a region. What they gain also bears on the segments' own streams. */
static void look_at_region(hfl_planner *planner, hfl_span *span) {
    offer_parts(span, 0);
    if (!has_wide_coders(planner)) {
        return;
    }
    const hfl_cost parts = span->candidates.list->cost;
    hfl_look look;
    hfl_look_at(&look, planner, &span->stream, span->stream.size, &span->candidates);
    hfl_ask_methods(&look, HFL_MATCHES);
    const hfl_candidate *matches = hfl_offered(&look, &hfl_matches_coder);
    const size_t saved = matches != NULL ? span->plain - hfl_min(matches->cost.bytes, span->plain) : 0;
    for (size_t i = 0; i < span->count; i++) {
        span->parts[i].stream.fresh = look.stream.fresh;
    }
    const size_t kept =
        span->gain > span->plain / CUT_SHARE ? hfl_scale(parts.bytes, saved, span->plain) / KEPT_SHARE : 0;
    hfl_offered(&look, NULL)->cost.error += kept;
    span->plain -= saved;
    span->gain = span->plain - hfl_min(parts.bytes - kept, span->plain);
}

/* A row of regions that gains less than it costs to cut its plain neighbours is made plain too. */
static void drop_small_gains(const hfl_planner *planner, hfl_span *regions, size_t count) {
    for (size_t first = 0, end; first < count; first = end + 1) {
        size_t gain = 0;
        for (end = first; end < count && regions[end].gain > 0; end++) {
            gain += regions[end].gain;
        }
        const size_t lost =
            hfl_min(first > 0 ? regions[first - 1].plain : 0, end < count ? regions[end].plain : 0) /
            CUT_SHARE;
        for (size_t i = first;
             i < end && end - first < count && gain < CUT_COST + (has_wide_coders(planner) ? lost : 0); i++) {
            regions[i].gain = 0;
        }
    }
}

/* Joins plain neighbours, and lets the other wide methods propose for each region. Returns the number of
 * regions left. */
static size_t join_regions(hfl_planner *planner, hfl_span *regions, size_t count) {
    drop_small_gains(planner, regions, count);
    size_t kept = 0;
    for (size_t first = 0, end; first < count; first = end) {
        hfl_span *span = memmove(&regions[kept++], &regions[first], sizeof *span);
        for (end = first + 1; end < count && span->gain == 0 && regions[end].gain == 0; end++) {
            span->stream.size += regions[end].stream.size;
            span->count += regions[end].count;
        }
        span->count = span->gain > 0 || has_wide_coders(planner) || count == 1 ? span->count : 0;
        if (end > first + 1 || span->count == 0) {
            look_at_region(planner, span);
            span->gain = 0;
        }
        if (planner->effort->level > hfl_matches_coder.level) {
            ask_wide(planner, span, HFL_OTHER_WIDE);
        }
    }
    return kept;
}

/* Whether matches might make less of the whole chunk than of its regions, since they would reach across them.
 */
static bool may_gain_as_one(hfl_planner *planner, hfl_span *chunk) {
    const size_t size = chunk->stream.size;
    hfl_look look;
    hfl_look_at(&look, planner, &chunk->stream, size, &chunk->candidates);
    const hfl_repeats across = hfl_find_repeats(&look, chunk->parts, chunk->count);
    size_t plain = 0;
    size_t gain = 0;
    for (size_t i = 0; i < chunk->count; i++) {
        plain += chunk->parts[i].plain;
        gain += chunk->parts[i].gain;
    }
    const size_t error = hfl_scale(plain, across.repeated, size) / ACROSS_SHARE + chunk->count * CUT_COST;
    const hfl_cost as_one = {hfl_scale(plain, size - across.copied, size), error, 0};
    return hfl_may_beat(planner->effort, as_one, (hfl_cost){.bytes = plain - gain}, size);
}

bool hfl_code_segments(hfl_planner *planner, hfl_span *spans, hfl_sections_writer *out,
                       const uint8_t *content, size_t size) {
    hfl_planner_start(planner, size);
    hfl_span *chunk = spans;
    start_span(chunk, content, 0, size, spans + 1);
    hfl_span *segments = chunk->parts + regions_max(size);
    hfl_region *regions = hfl_take(&planner->room.bulk, regions_max(size) * HFL_REGION_ROOM);
    *regions = (hfl_region){.guess = planner->forced};
    const bool forced = planner->forced.method != NULL;
    const size_t count = forced ? 1 : hfl_find_regions(planner, &chunk->stream, regions, regions_max(size));
    for (size_t i = 0; i < count; i++) {
        hfl_span *span = &chunk->parts[i];
        start_span(span, content, regions[i].start, i + 1 < count ? regions[i + 1].start : size, segments);
        divide(planner, span, content, regions[i]);
        segments += span->count;
        look_at_region(planner, span);
    }
    chunk->count = join_regions(planner, chunk->parts, count);
    const bool as_one = chunk->count > 1 && has_wide_coders(planner) && may_gain_as_one(planner, chunk);
    offer_parts(chunk, as_one ? size : 0);
    if (as_one) {
        ask_wide(planner, chunk, HFL_MATCHES | HFL_OTHER_WIDE);
    }
    return hfl_code_span(planner, out, chunk);
}
