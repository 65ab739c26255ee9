/* The planner's room is two stacks. A plan's streams are taken from the end of the bulk. A plan that is tried
 * is written at the start of the sections; if it wins it moves down over the winner so far, and its streams
 * are freed. */
#include "model/plan/choose.h"

#include "base/compiler.h"

enum {
    LEADER_DOUBT = 6,    /* in quarters, at least: see is_contested */
    FOLLOWING_SHARE = 10 /* see has_chance */
};

_Static_assert(sizeof(hfl_plan) <= HFL_PLAN_ROOM && sizeof(hfl_span) <= HFL_SPAN_ROOM, "both fit their room");

/* Writes a plan into the room. If it takes less than `limit`, it then replaces all that was written since
 * `start`, and `plan` becomes what was written. */
static bool try_plan(hfl_planner *planner, const hfl_sections_writer *start, hfl_plan *plan, size_t limit) {
    const hfl_sections_writer before = planner->room;
    hfl_sections_writer after = before;
    after.bulk.end = after.bulk.at + hfl_min(limit, hfl_writer_room(&after.bulk));
    hfl_write_plan(&planner->coding, &after, plan);
    if (hfl_sections_overflowed(&after) || hfl_sections_growth(&after, &before) >= limit) {
        return false;
    }
    planner->room = *start;
    hfl_append_sections(&planner->room, &before, &after);
    *plan = (hfl_plan){.header_start = *start, .header_end = planner->room, .loose_bulk = plan->loose_bulk};
    return true;
}

/* Writes a plan into the room at `start` unless it is there already, which frees its streams. */
static bool settle(hfl_planner *planner, const hfl_sections_writer *start, hfl_plan *plan) {
    return plan->form.method == NULL || try_plan(planner, start, plan, SIZE_MAX);
}

static hfl_plan choose(hfl_planner *planner, const hfl_span *span, hfl_depth depth);

/* The look is kept off the stack of the recursion. Below packing, too little is left for wide coders to gain
 * on. */
static HFL_NOINLINE void find_candidates(hfl_planner *planner, hfl_span *span, hfl_depth depth) {
    span->candidates.count = 0;
    if (span->stream.size > 0) {
        hfl_look look;
        hfl_look_at(&look, planner, &span->stream, span->stream.size, &span->candidates);
        look.depth = depth;
        hfl_ask_methods(&look, HFL_NARROW);
        hfl_ask_methods(&look, depth <= HFL_DEPTH_PACKING ? HFL_MATCHES | HFL_OTHER_WIDE : 0);
    }
}

static bool plan_parts(hfl_planner *planner, hfl_plan *plan, const hfl_span *span) {
    plan->header_start = planner->room;
    for (size_t i = 0; i < span->count; i++) {
        const hfl_sections_writer start = planner->room;
        hfl_plan part = choose(planner, &span->parts[i], HFL_DEPTH_SEGMENT);
        if (!settle(planner, &start, &part)) {
            return false;
        }
        plan->loose_bulk |= part.loose_bulk;
    }
    plan->header_end = planner->room;
    return true;
}

/* Splits a stream, and plans each stream that comes of it. Those of a wide transform may be many and long, so
 * each is settled before the next is planned. */
static bool plan_transform(hfl_planner *planner, hfl_plan *plan, hfl_depth depth) {
    const hfl_method *transform = plan->form.method;
    hfl_split split = {planner->coding.blocks->kernels, &planner->tiles, &planner->room.bulk, .count = 0};
    if (!transform->split(&split, &plan->form, &plan->stream) || hfl_sections_overflowed(&split.header)) {
        return false;
    }
    plan->header_start = split.header_start;
    plan->header_end = split.header;
    plan->streams = hfl_take(&planner->room.bulk, split.count * HFL_PLAN_ROOM);
    hfl_span *span = hfl_take(&planner->room.bulk, HFL_SPAN_ROOM);
    for (; plan->streams != NULL && span != NULL && plan->count < split.count; plan->count++) {
        const hfl_sections_writer start = planner->room;
        hfl_plan *inner = &plan->streams[plan->count];
        span->stream = split.streams[plan->count];
        span->stream.fresh |= plan->stream.fresh;
        find_candidates(planner, span, hfl_depth_below(transform, depth));
        *inner = choose(planner, span, hfl_depth_below(transform, depth));
        if (transform->wide && inner->count > 0 && !settle(planner, &start, inner)) {
            return false;
        }
        plan->loose_bulk |= inner->loose_bulk;
    }
    return plan->count == split.count;
}

static bool plan_form(hfl_planner *planner, hfl_plan *plan, const hfl_span *span, const hfl_form *form,
                      hfl_depth depth) {
    const hfl_method *method = form->method;
    *plan = (hfl_plan){span->stream, *form, .loose_bulk = method != NULL && method->loose_bulk};
    return method == NULL ? plan_parts(planner, plan, span)
                          : method->split == NULL || plan_transform(planner, plan, depth);
}

/* An estimate from counts misses what blocks gain by following the data. Beside a wide method, it is quick to
 * try. */
static bool has_chance(const hfl_effort *effort, const hfl_candidate *rival, const hfl_candidate *leader,
                       size_t size) {
    hfl_cost cost = rival->cost;
    cost.error += hfl_is_wide(leader) && !hfl_is_wide(rival) ? cost.bytes / FOLLOWING_SHARE : 0;
    return (rival->standing == HFL_TIED && hfl_is_wide(leader)) ||
           (rival->standing != HFL_OUTDONE && hfl_may_beat(effort, cost, leader->cost, size));
}

/* A candidate was outdone on the word of the leader's estimate, which is void once the leader has broken it.
 */
static bool is_reprieved(const hfl_span *span, const hfl_candidate *rival, size_t taken) {
    const hfl_cost promised = span->candidates.list->cost;
    return rival->standing == HFL_OUTDONE && taken > promised.bytes + promised.error;
}

/* To learn what the leader really takes costs only a copy. So it is doubted more than the others, and always
 * if it is wide, since such estimates can be far out. */
static bool is_contested(const hfl_effort *effort, const hfl_span *span) {
    bool contested = false;
    for (size_t i = 1; i < span->candidates.count; i++) {
        hfl_candidate leader = span->candidates.list[0];
        leader.cost.error = hfl_scale(leader.cost.error, hfl_max(effort->doubt, LEADER_DOUBT), effort->doubt);
        contested |=
            hfl_is_wide(&leader) || has_chance(effort, &span->candidates.list[i], &leader, span->stream.size);
    }
    return contested;
}

/* Takes the cheapest candidate. If it is contested, really codes it, and then each that may beat the winner
 * so far. Where no candidate can be carried out, plain blocks can. */
static hfl_plan choose(hfl_planner *planner, const hfl_span *span, hfl_depth depth) {
    const hfl_effort *effort = planner->effort;
    const size_t size = span->stream.size;
    const hfl_sections_writer start = planner->room;
    const bool contested = is_contested(effort, span);
    hfl_plan winner = {span->stream, {.method = &hfl_blocks_coder}, .count = 0};
    hfl_candidate least = {0}; /* with what the winner really takes */
    for (size_t i = 0, trials = 0; i < span->candidates.count && trials < effort->trials; i++) {
        const hfl_candidate *candidate = &span->candidates.list[i];
        if (trials > 0 && !has_chance(effort, candidate, &least, size) &&
            !is_reprieved(span, candidate, least.cost.bytes)) {
            continue;
        }
        const hfl_sections_writer before = planner->room;
        hfl_plan plan;
        const bool planned = plan_form(planner, &plan, span, &candidate->form, depth);
        if (planned && !contested) {
            return plan;
        }
        /* The most bytes at which it is cheaper, given its time. */
        const hfl_cost at_par = {least.cost.bytes + 1, 0, candidate->cost.nanoseconds};
        const size_t limit = hfl_scale(at_par.bytes, hfl_price(effort, least.cost, size, 0),
                                       hfl_price(effort, at_par, size, 0));
        if (planned &&
            (trials == 0 ? settle(planner, &start, &plan) : try_plan(planner, &start, &plan, limit))) {
            winner = plan;
            least = (hfl_candidate){candidate->form, .cost = {hfl_sections_growth(&planner->room, &start), 0,
                                                              at_par.nanoseconds}};
        } else {
            planner->room = before;
        }
        trials += least.cost.bytes > 0;
    }
    return winner;
}

bool hfl_code_span(hfl_planner *planner, hfl_sections_writer *out, const hfl_span *span) {
    bool loose_bulk = false;
    /* Parts that nothing contests go out one by one, without a copy in the room. */
    if (span->candidates.count > 0 && span->candidates.list->form.method == NULL &&
        !is_contested(planner->effort, span)) {
        for (size_t i = 0; i < span->count && !hfl_sections_overflowed(out); i++) {
            loose_bulk |= hfl_code_span(planner, out, &span->parts[i]);
        }
        return loose_bulk;
    }
    const hfl_sections_writer start = planner->room;
    const hfl_plan plan = choose(planner, span, HFL_DEPTH_SEGMENT);
    hfl_write_plan(&planner->coding, out, &plan);
    planner->room = start;
    return plan.loose_bulk;
}

size_t hfl_sample_size(const hfl_look *look, const hfl_form *form, const uint8_t *bytes, size_t size) {
    hfl_planner *planner = look->planner;
    const hfl_sections_writer start = planner->room;
    hfl_plan plan = {{.bytes = bytes, .size = size}, *form, .count = 0};
    const bool fits = (form->method->split == NULL || plan_transform(planner, &plan, look->depth)) &&
                      try_plan(planner, &start, &plan, size);
    const size_t coded = fits ? hfl_sections_growth(&planner->room, &start) : size;
    planner->room = start;
    return coded;
}
