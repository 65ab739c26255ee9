#include "model/plan/streams.h"

#include "model/plan/matching.h"
#include "model/plan/ranking.h"

enum {
    /* A second packing is mostly for speed, and each block takes as long to set up as many symbols do. */
    REPACKED_SIZE_MIN = 24 * 1024,
    BITMAP_SIZE_MIN = 1024,
    RIVAL_SIZE_MIN = 256
};

static hfl_stream_plan plan_packing(hfl_sampler *sampler, const uint8_t *bytes, size_t size) {
    hfl_stream_plan plan = {.kind = HFL_FILTER_NONE};
    hfl_sample_bytes(sampler, bytes, size);
    if (hfl_may_pack(sampler->counts[0], sampler->count)) {
        const hfl_ranking ranking = hfl_rank_bytes(sampler->counts[0]);
        plan.kind = hfl_choose_packing(&ranking, size);
        memcpy(plan.map, ranking.commonest, sizeof plan.map);
    }
    return plan;
}

static hfl_stream_plan plan_packed_stream(hfl_planner *planner, const uint8_t *bytes, size_t size) {
    if (size < REPACKED_SIZE_MIN || hfl_is_run(bytes, size)) {
        return (hfl_stream_plan){.kind = HFL_FILTER_NONE};
    }
    return plan_packing(&planner->sampler, bytes, size);
}

void hfl_plan_packed(hfl_planner *planner, hfl_stream_plan parts[2], const hfl_packed *packed,
                     unsigned depth) {
    parts[0] = parts[1] = (hfl_stream_plan){.kind = HFL_FILTER_NONE};
    if (depth == HFL_PACKING_DEPTH_MAX) {
        return;
    }
    /* A bitmap with few escapes is mostly zeros, and would take Huffman's floor of a bit a byte. */
    if (packed->kind == HFL_FILTER_SPARSE && packed->groups_size >= BITMAP_SIZE_MIN &&
        packed->escape_count <= packed->groups_size / 4) {
        parts[0].kind = HFL_FILTER_SPARSE;
    } else {
        parts[0] = plan_packed_stream(planner, packed->groups, packed->groups_size);
    }
    parts[1] = plan_packed_stream(planner, packed->escapes, hfl_packed_escapes_size(packed));
}

hfl_stream_plan hfl_plan_stream(hfl_planner *planner, bool may_repeat, const hfl_filter *filter,
                                const uint8_t *bytes, size_t size) {
    if (hfl_is_run(bytes, size)) {
        return (hfl_stream_plan){.kind = HFL_FILTER_NONE};
    }
    if (filter->layout == HFL_LAYOUT_MIXED && hfl_has_coder(planner, HFL_FILTER_MATCHES)) {
        return (hfl_stream_plan){.kind = HFL_FILTER_MATCHES,
                                 .rivals = planner->effort->coders & HFL_KINDS_SORTED};
    }
    hfl_stream_plan plan = plan_packing(&planner->sampler, bytes, size);
    /* Of a stream that is nearly a run, bitmaps leave too little to be worth a search. */
    const bool is_calm = plan.kind == HFL_FILTER_SPARSE &&
                         planner->sampler.counts[0][plan.map[0]] == planner->sampler.count &&
                         planner->effort->trials == HFL_TRY_IF_CLOSE;
    if (may_repeat && size >= RIVAL_SIZE_MIN && !is_calm) {
        plan.rivals = hfl_stream_rivals(planner, bytes, size);
    }
    return plan;
}
