/* The planner: the one place that chooses how a chunk is coded. A plan is data, which write.h carries out.
 *
 *     chunk -> regions -> segments, each with a filter -> streams, each with a coder
 *
 * Where samples leave doubt, a part of the plan names rivals: coders or filters that are tried on all of its
 * bytes, and replace what was planned if they come out smaller. */
#ifndef HFL_MODEL_PLAN_PLAN_H
#define HFL_MODEL_PLAN_PLAN_H

#include "model/filters/names.h"
#include "model/plan/levels.h"
#include "model/plan/sample.h"
#include "model/planes.h"

enum {
    HFL_RIVAL_FORMS = 3
};

/* One way to take a segment. */
typedef struct {
    hfl_filter filter;
    size_t head; /* for values: the bytes before the first */
    hfl_stored_mask stored;
} hfl_form;

typedef struct {
    size_t start;
    size_t end;
    hfl_form form;
    uint8_t map[HFL_NIBBLES]; /* for pairs and sparse */
    hfl_kinds rivals;
    hfl_form rival_forms[HFL_RIVAL_FORMS];
    size_t rival_form_count;
    bool streams_may_repeat; /* each is then sampled, to see whether matches or sorting deserve a trial */
    unsigned lively_streams; /* of values: those that take more than next to nothing */
    /* Estimates, in bytes. Level 1 makes none for plain bytes. */
    size_t coded_size;
    size_t plain_size;
} hfl_segment;

/* The values of a segment of `size` bytes that has them. */
static inline hfl_planes_layout hfl_form_layout(const hfl_form *form, size_t size) {
    return hfl_lay_out_planes(&form->filter, hfl_filter_is_basic(&form->filter), size, form->head);
}

/* Segments that hold one kind of data. */
typedef struct {
    hfl_segment *segments;
    size_t count;
    hfl_kinds rivals;
    /* Estimates for the segments as the filters would code them, for plain bytes, and for matches. */
    size_t coded_size;
    size_t plain_size;
    size_t matched_size;
} hfl_region;

typedef struct {
    hfl_region *regions;
    size_t count;
    hfl_kinds rivals;
} hfl_plan;

typedef struct {
    int level;
    const hfl_effort *effort;
    hfl_filter_choice choice;
    hfl_coders coders;
    hfl_region *regions;
    hfl_segment *segments;
    uint32_t *repeats; /* the table of repeats.h */
    hfl_sampler sampler;
} hfl_planner;

/* NULL while the arena is measuring. `blocks` must outlive the result. */
hfl_planner *hfl_planner_in(hfl_arena *arena, const hfl_block_encoder *blocks, int level,
                            const hfl_filter_choice *choice);

/* The plan depends on the content, the level and the choice alone, and lasts until the planner's next one. */
hfl_plan hfl_plan_chunk(hfl_planner *planner, const uint8_t *content, size_t size);

static inline bool hfl_has_coder(const hfl_planner *planner, hfl_filter_kind kind) {
    return (planner->effort->coders >> kind & 1) != 0;
}

static inline size_t hfl_region_start(const hfl_region *region) {
    return region->segments[0].start;
}

static inline size_t hfl_region_end(const hfl_region *region) {
    return region->segments[region->count - 1].end;
}

static inline size_t hfl_region_size(const hfl_region *region) {
    return hfl_region_end(region) - hfl_region_start(region);
}

static inline bool hfl_region_is_matches(const hfl_region *region) {
    return region->segments->form.filter.kind == HFL_FILTER_MATCHES;
}

#endif
