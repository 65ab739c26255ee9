#include "model/plan/spans.h"

#include "model/plan/regions.h"
#include "model/plan/repeats.h"

enum {
    REGION_SPACING =
        24 * 1024, /* a chunk has at most one region for this many bytes, the least between probes */
    SHORT_SEGMENT = 64 * 1024, /* too short to pay for its tables, or to set a precedent */
    /* A settled shape may take this share more than it did before, and is searched for again in every so many
     * segments. */
    DRIFT_SHARE = 8,
    SEARCH_PERIOD = 4,
    /* A region between plain ones cuts their blocks and their matches short. That costs so many bytes, and
     * with matches this share of the smaller side. */
    CUT_COST = 1024,
    CUT_SHARE = 32,
    /* The streams of a transform keep about this share of the gain that matches have on its bytes. */
    KEPT_SHARE = 2,
    FRESH_SHARE = 32 /* and none worth seeking if that is less than this share */
};

static size_t regions_max(size_t size) {
    return size / REGION_SPACING + 2;
}

size_t hfl_spans_max(size_t size) {
    return 2 * regions_max(size) + 2 * size / HFL_CAPPED_SIZE_MAX + 1;
}

static hfl_stream stream_over(const uint8_t *content, size_t start, size_t end) {
    return (hfl_stream){content + start, end - start, start, .sized = true};
}

/* Segments end on a grid, so that levels with different chunk sizes judge the same bytes alike. A short piece
 * at either end of a region shares its neighbour's bytes. */
static size_t segment_end(size_t start, size_t end) {
    if (end - start <= HFL_CAPPED_SIZE_MAX) {
        return end;
    }
    const size_t line = hfl_round_up(start + 1, HFL_CAPPED_SIZE_MAX);
    const size_t pair_end = hfl_min(line + HFL_CAPPED_SIZE_MAX, end);
    const bool uneven = line - start < SHORT_SEGMENT || pair_end - line < SHORT_SEGMENT;
    return uneven ? start + hfl_round_up((pair_end - start) / 2, HFL_PACKING_UNIT) : line;
}

/* What the segments before have shown. */
typedef struct {
    hfl_shape shape;
    size_t rate; /* what it made of HFL_PAR bytes, if two segments in a row chose it */
} precedent;

static void look_at_segment(hfl_planner *planner, hfl_span *segment, precedent *before) {
    const size_t size = segment->stream.size;
    const hfl_method *forced = planner->forced.method;
    hfl_look look;
    hfl_look_at(&look, planner, &segment->stream, size, &segment->candidates);
    if (forced != NULL) {
        look.forced = true;
        forced->propose(&look);
        if (segment->candidates.count == 0) {
            hfl_offer(&look, &planner->forced, look.plain);
        }
        return;
    }
    const bool is_due = segment->stream.offset / HFL_CAPPED_SIZE_MAX % SEARCH_PERIOD == 0;
    look.precedent = before->shape;
    look.expected = is_due ? 0 : hfl_scale(size, before->rate + before->rate / DRIFT_SHARE, HFL_PAR);
    hfl_ask_methods(&look, HFL_NARROW);
    const hfl_candidate *values = hfl_offered(&look, &hfl_values_transform);
    if (values != NULL && size >= SHORT_SEGMENT && values->form.shape.layout != HFL_LAYOUT_MIXED) {
        const bool confirmed = hfl_shapes_equal(&values->form.shape, &before->shape);
        *before =
            (precedent){values->form.shape, confirmed ? hfl_scale(HFL_PAR, values->cost.bytes, size) + 1 : 0};
    }
}

static bool has_wide_coders(const hfl_planner *planner) {
    return planner->effort->level >= hfl_matches_coder.level;
}

/* Cuts a region into segments and looks at each. Without wide coders, plain bytes have nothing to be compared
 * with. */
static void divide_region(hfl_planner *planner, hfl_span *span, hfl_span *segments, const uint8_t *content,
                          const hfl_region *region) {
    const hfl_method *guess = region->guess.method;
    span->stream = stream_over(content, region->start, region->end);
    span->parts = segments;
    span->count = span->candidates.count = 0;
    if (guess == &hfl_blocks_coder && !has_wide_coders(planner)) {
        return;
    }
    precedent before = {region->runner_up, 0};
    for (size_t start = region->start, end; start < region->end; start = end) {
        end = guess->capped || planner->forced.method == NULL ? segment_end(start, region->end) : region->end;
        hfl_span *segment = &segments[span->count++];
        segment->stream = stream_over(content, start, end);
        segment->count = 0;
        segment->stream.shape = region->guess.shape;
        look_at_segment(planner, segment, &before);
    }
}

/* The cost of a span's cheapest candidate, or of the cheapest that does without narrow transforms. */
static hfl_cost cost_of(const hfl_span *span, bool plain) {
    hfl_cost cost = {0};
    for (size_t i = 0; i < span->candidates.count; i++) {
        const hfl_method *method = span->candidates.list[i].form.method;
        if (!plain || (method != NULL && (method->wide || method->split == NULL))) {
            return span->candidates.list[i].cost;
        }
    }
    for (size_t i = 0; i < span->count; i++) {
        cost = hfl_cost_sum(cost, cost_of(&span->parts[i], plain));
    }
    return cost;
}

static hfl_cost cost_of_parts(const hfl_span *span, bool plain) {
    hfl_cost cost = {0};
    for (size_t i = 0; i < span->count; i++) {
        cost = hfl_cost_sum(cost, cost_of(&span->parts[i], plain));
    }
    return cost;
}

/* Offers the parts of a span, and lets the wide methods in `reach` contest them. */
static void look_at_whole(hfl_planner *planner, hfl_span *span, unsigned reach) {
    span->candidates.count = span->count > 0;
    span->candidates.list[0] = (hfl_candidate){.cost = cost_of_parts(span, false)};
    if (reach == 0 || !has_wide_coders(planner)) {
        return;
    }
    hfl_cost parts = span->candidates.list[0].cost;
    hfl_look look;
    hfl_look_at(&look, planner, &span->stream, span->stream.size, &span->candidates);
    hfl_offer(&look, &(hfl_form){.method = NULL}, parts);
    hfl_ask_methods(&look, reach);
    /* Where matches gain on the bytes, they may on the streams of their transforms too, which those estimates
     * leave out. */
    const size_t plain = cost_of_parts(span, true).bytes;
    const size_t gain = plain - hfl_min(cost_of(span, true).bytes, plain);
    const size_t kept =
        parts.bytes + parts.bytes / CUT_SHARE < plain ? hfl_scale(parts.bytes, gain, plain) / KEPT_SHARE : 0;
    const hfl_candidate *matches = hfl_offered(&look, &hfl_matches_coder);
    for (size_t i = 0; i < span->count; i++) {
        span->parts[i].stream.fresh = matches == NULL || gain + matches->cost.error < plain / FRESH_SHARE;
    }
    for (hfl_candidate *at = span->candidates.list; at < span->candidates.list + span->candidates.count;
         at++) {
        at->cost.error += at->form.method == NULL ? kept : 0;
    }
}

/* What a region's transforms save over joining its plain neighbours. */
static size_t gain_of(const hfl_span *region) {
    const size_t plain = cost_of(region, true).bytes;
    for (size_t i = 0; i < region->candidates.count; i++) {
        const hfl_candidate *parts = &region->candidates.list[i];
        if (parts->form.method == NULL) {
            return plain -
                   hfl_min(parts->cost.bytes - hfl_min(parts->cost.error / 2, parts->cost.bytes), plain);
        }
    }
    return 0;
}

/* Marks the regions that gain nothing, and then each row of others that gains less than it costs to cut
 * those. */
static void find_plain_regions(const hfl_planner *planner, const hfl_span *regions, size_t count,
                               bool *plain) {
    for (size_t first = 0, end; first < count; first = end + 1) {
        size_t gain = 0;
        for (end = first; end < count && gain_of(&regions[end]) > 0; end++) {
            gain += gain_of(&regions[end]);
        }
        const size_t before = first > 0 ? cost_of(&regions[first - 1], true).bytes : 0;
        const size_t after = end < count ? cost_of(&regions[end], true).bytes : 0;
        const bool joins =
            (first > 0 || end < count) &&
            gain < CUT_COST + (has_wide_coders(planner) ? hfl_min(before, after) / CUT_SHARE : 0);
        for (size_t i = first; i <= end && i < count; i++) {
            plain[i] = joins || i == end;
        }
    }
}

/* Joins plain neighbours, and completes the candidates of each region that is left. Returns their number. */
static size_t join_regions(hfl_planner *planner, hfl_span *regions, size_t count) {
    bool plain[HFL_CHUNK_SIZE_MAX / REGION_SPACING + 2];
    find_plain_regions(planner, regions, count, plain);
    size_t kept = 0;
    for (size_t first = 0, end; first < count; first = end) {
        hfl_span *span = memmove(&regions[kept++], &regions[first], sizeof *span);
        for (end = first + 1; end < count && plain[first] && plain[end]; end++) {
            span->stream.size += regions[end].stream.size;
            span->count += regions[end].count;
        }
        span->count = plain[first] && !has_wide_coders(planner) ? 0 : span->count;
        if (plain[first] || end > first + 1) {
            look_at_whole(planner, span, HFL_WIDE_CODERS | HFL_WIDE_TRANSFORMS);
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
    const size_t plain = cost_of_parts(chunk, true).bytes;
    hfl_cost apart = {.bytes = plain};
    for (size_t i = 0; i < chunk->count; i++) {
        apart.bytes -= gain_of(&chunk->parts[i]);
    }
    const hfl_cost as_one = {hfl_scale(plain, size - across.copied, size),
                             hfl_scale(plain, across.repeated, size) / 8, 0};
    return hfl_may_beat(planner->effort, as_one, apart, size);
}

bool hfl_code_segments(hfl_planner *planner, hfl_span *spans, hfl_sections_writer *out,
                       const uint8_t *content, size_t size) {
    hfl_planner_start(planner, size);
    const bool forced = planner->forced.method != NULL;
    hfl_span *chunk = spans;
    hfl_span *regions = spans + 1;
    hfl_span *segments = regions + regions_max(size);
    hfl_prober prober = {planner, content, .size = size};
    size_t count = 0;
    for (size_t done = 0; done < size; count++) {
        hfl_region region =
            forced ? (hfl_region){0, size, .guess = planner->forced} : hfl_next_region(&prober);
        done = region.end = count + 1 < regions_max(size) ? region.end : size;
        divide_region(planner, &regions[count], segments, content, &region);
        segments += regions[count].count;
        look_at_whole(planner, &regions[count],
                      HFL_WIDE_CODERS |
                          (region.end - region.start == size && !forced ? HFL_WIDE_TRANSFORMS : 0));
    }
    count = count > 1 ? join_regions(planner, regions, count) : 1;
    if (count == 1) {
        return hfl_code_span(planner, out, regions);
    }
    chunk->stream = stream_over(content, 0, size);
    chunk->parts = regions;
    chunk->count = count;
    look_at_whole(planner, chunk,
                  has_wide_coders(planner) && may_gain_as_one(planner, chunk)
                      ? HFL_WIDE_CODERS | HFL_WIDE_TRANSFORMS
                      : 0);
    for (size_t i = 0; i < chunk->candidates.count; i++) {
        chunk->candidates.list[i].cost.error +=
            chunk->candidates.list[i].form.method == NULL && chunk->candidates.count > 1 ? size : 0;
    }
    return hfl_code_span(planner, out, chunk);
}
