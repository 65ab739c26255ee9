#include "model/plan/streams.h"

#include "model/plan/ranking.h"
#include "model/plan/repeats.h"
#include "model/plan/trials.h"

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

/* The coders that may beat Huffman coding. */
static hfl_kinds rivals_of(hfl_planner *planner, const uint8_t *bytes, size_t size) {
    const size_t repeated = repeats_in_stream(planner, bytes, size);
    const size_t sampled = hfl_gather_pieces(&planner->sampler, bytes, size, 32, HFL_PIECE_SIZE);
    const size_t plain = hfl_plain_sample_size(planner, sampled);
    /* A short sample has little to refer to, so a whole stream does better. */
    const size_t bar = hfl_is_hopeful(planner) ? plain + plain / 64 + 16 : plain - plain / 10;
    hfl_kinds rivals = 0;
    for (hfl_filter_kind kind = HFL_FILTER_MATCHES; kind <= HFL_FILTER_SORTED; kind++) {
        if (hfl_has_coder(planner, kind)) {
            const size_t coded = hfl_size_after_matches(
                planner, plain, hfl_sample_size_under(planner, kind, sampled), repeated, size);
            rivals |= coded < hfl_min(bar, sampled - sampled / 64) ? 1U << kind : 0;
        }
    }
    return hfl_rivals_among(planner, rivals);
}

hfl_stream_plan hfl_plan_stream(hfl_planner *planner, bool may_repeat, const hfl_filter *filter,
                                const uint8_t *bytes, size_t size) {
    if (hfl_is_run(bytes, size)) {
        return (hfl_stream_plan){.kind = HFL_FILTER_NONE};
    }
    if (filter->layout == HFL_LAYOUT_MIXED && hfl_has_coder(planner, HFL_FILTER_MATCHES)) {
        return (hfl_stream_plan){.kind = HFL_FILTER_MATCHES,
                                 .rivals = hfl_rivals_among(planner, hfl_repeat_coders(planner)) &
                                           ~(hfl_kinds)HFL_KINDS_MATCHES};
    }
    hfl_stream_plan plan = plan_packing(&planner->sampler, bytes, size);
    /* Of a stream that is nearly a run, bitmaps leave too little to be worth a search. */
    const bool is_calm = plan.kind == HFL_FILTER_SPARSE &&
                         planner->sampler.counts[0][plan.map[0]] == planner->sampler.count &&
                         planner->effort->trials == HFL_TRY_IF_CLOSE;
    if (may_repeat && size >= RIVAL_SIZE_MIN && !is_calm) {
        plan.rivals = rivals_of(planner, bytes, size);
    }
    return plan;
}

void hfl_consider_mixing(hfl_planner *planner, hfl_segment *segment, const uint8_t *content) {
    const size_t size = segment->end - segment->start;
    hfl_form mixed = {segment->form.filter, segment->form.head, {{0}}};
    mixed.filter.layout = HFL_LAYOUT_MIXED;
    mixed.filter.order = (unsigned)hfl_min(mixed.filter.order, 1);
    mixed.filter.row = 0;
    if (!hfl_filter_is_valid(&mixed.filter) || mixed.filter.order == 0 ||
        size < 2 * (size_t)HFL_TRIAL_SIZE_MIN) {
        return;
    }
    const hfl_planes_layout layout = hfl_form_layout(&mixed, size);
    const size_t records = HFL_PIECE_SIZE / hfl_filter_stride(&mixed.filter);
    const size_t count = records * mixed.filter.channels;
    const size_t pieces = HFL_TRIAL_SIZE_MIN / HFL_PIECE_SIZE;
    hfl_sampler *sampler = &planner->sampler;
    for (size_t i = 0; i < pieces; i++) {
        const size_t first = hfl_spread(i, pieces, records, layout.values.count / mixed.filter.channels);
        hfl_take_residuals(&sampler->tiles, &layout.values, sampler->bytes + i * count * mixed.filter.width,
                           content + segment->start + mixed.head, first * mixed.filter.channels, count);
    }
    const size_t sampled = pieces * count * mixed.filter.width;
    /* The sample pays for tables that a whole segment shares. The planes may gain from matches too. */
    const size_t mixed_size =
        hfl_scale(size, hfl_sample_size_under(planner, HFL_FILTER_MATCHES, sampled), sampled);
    const size_t tables = size / 128;
    if (mixed_size < segment->coded_size * 2 / 3 + tables) {
        segment->form = mixed;
        segment->coded_size = mixed_size;
    } else if (mixed_size < segment->coded_size * 3 / 2 + tables &&
               (hfl_is_hopeful(planner) || segment->lively_streams > 2)) {
        const size_t last = hfl_min(segment->rival_form_count, HFL_RIVAL_FORMS - 1);
        segment->rival_forms[last] = mixed;
        segment->rival_form_count = last + 1;
    }
}
