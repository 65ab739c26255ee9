#include "model/plan/segments.h"

#include "model/plan/ranking.h"

enum {
    /* A short segment among others has to save this much, since it adds a block to the plain bytes around it
     * and moves their boundaries. */
    CUT_COST = 1024,
    /* Plain coding changes its code as the data changes, so its size is estimated piece by piece. */
    PIECE_SIZE = 8 * 1024,
    PIECES_MAX = 8
};

static size_t sequence_bits(const hfl_sampler *sampler) {
    uint32_t counts[HFL_SYMBOLS] = {0};
    for (unsigned byte = ' '; byte < HFL_SYMBOLS; byte++) {
        counts[hfl_is_lower_case((uint8_t)byte) ? byte ^ HFL_CASE_BIT : byte] += sampler->counts[0][byte];
    }
    counts['A'] += counts['A'] == 0; /* an estimate needs a byte */
    return hfl_estimate_bits(sampler->kernels, counts);
}

/* A byte too rare for a bitmap to pay may still come in runs, which a bitmap codes for next to nothing.
 * Returns the bits that the sample then takes, or SIZE_MAX if less than a quarter of it is runs. */
static size_t bits_without_runs(hfl_sampler *sampler, uint8_t commonest) {
    const uint64_t run = commonest * UINT64_C(0x0101010101010101);
    uint32_t in_runs = 0;
    for (size_t at = 0; at + sizeof run <= sampler->count; at += sizeof run) {
        in_runs += hfl_load_le64(sampler->bytes + at) == run ? (uint32_t)sizeof run : 0;
    }
    if (4 * in_runs < sampler->count) {
        return SIZE_MAX;
    }
    sampler->counts[0][commonest] -= in_runs - 1;
    return hfl_estimate_bits(sampler->kernels, sampler->counts[0]) + sampler->count / 8;
}

/* Plans the segment without values. Returns what it would take as plain Huffman blocks. */
static size_t plan_bytes(hfl_tuner *self, hfl_segment *segment, bool may_pack) {
    hfl_sampler *sampler = &self->planner->sampler;
    hfl_sample_bytes(sampler, self->bytes, self->size);
    const size_t pieces = hfl_min(hfl_divide_up(self->size, PIECE_SIZE), PIECES_MAX);
    const size_t bits = hfl_bits_in_pieces(sampler->kernels, sampler->bytes, sampler->count, pieces);
    segment->plain_size = segment->coded_size = hfl_scale(self->size, bits, 8 * sampler->count);
    segment->form.filter = hfl_filter_of_kind(HFL_FILTER_NONE);
    if (!hfl_may_pack(sampler->counts[0], sampler->count)) {
        return segment->plain_size;
    }
    const hfl_ranking ranking = hfl_rank_bytes(sampler->counts[0]);
    memcpy(segment->map, ranking.commonest, sizeof segment->map);
    const hfl_filter_kind packing = hfl_choose_packing(&ranking, self->size);
    if (ranking.sparse_escapes == 0 && hfl_is_run(self->bytes, self->size)) {
        return 0;
    }
    if (hfl_is_sequence(sampler->counts[0], sampler->count)) {
        segment->form.filter.kind = HFL_FILTER_SEQUENCE;
        segment->coded_size = hfl_scale(self->size, sequence_bits(sampler), 8 * sampler->count);
    } else if (may_pack || packing == HFL_FILTER_SPARSE) {
        segment->form.filter.kind = packing;
    }
    const bool may_have_runs =
        may_pack && segment->form.filter.kind != HFL_FILTER_SEQUENCE && packing != HFL_FILTER_SPARSE;
    const size_t sparse_bits = may_have_runs ? bits_without_runs(sampler, ranking.commonest[0]) : SIZE_MAX;
    if (sparse_bits < bits - bits / 16) {
        segment->form.filter.kind = packing == HFL_FILTER_NONE ? HFL_FILTER_SPARSE : packing;
        segment->coded_size = hfl_scale(self->size, sparse_bits, 8 * sampler->count);
    }
    return segment->plain_size + hfl_scale(self->size, hfl_floor_waste(&ranking), 8 * sampler->count);
}

static hfl_form form_of(const hfl_estimate *values) {
    return (hfl_form){values->guess.filter, values->head, values->stored};
}

static void take_values(hfl_segment *segment, const hfl_tuner *self) {
    segment->form = form_of(&self->best);
    segment->coded_size = self->best.size;
    segment->lively_streams = self->best.lively_streams;
    for (size_t i = 0; i < self->other_count && segment->rival_form_count < HFL_RIVAL_FORMS; i++) {
        const hfl_estimate *other = &self->others[i];
        if (!hfl_filters_equal(&other->guess.filter, &segment->form.filter) &&
            other->size < self->best.size * 3 / 2) {
            segment->rival_forms[segment->rival_form_count++] = form_of(other);
        }
    }
}

void hfl_plan_segment(hfl_planner *planner, hfl_segment *segment, const uint8_t *content,
                      const hfl_stretch *stretch, hfl_precedent *precedent, bool alone) {
    hfl_tuner self = hfl_tuner_over(planner, content, segment->start, segment->end);
    const size_t huffman_size = plan_bytes(&self, segment, stretch->guess.filter.kind != HFL_FILTER_NONE);
    hfl_tune_values(&self, stretch, precedent, segment->coded_size);
    /* The estimate for plain bytes is rough, so values stay in the running a little beyond it. */
    const size_t slack = segment->coded_size >= segment->plain_size ? segment->coded_size / 16 : 0;
    if (self.best.guess.filter.kind == HFL_FILTER_VALUES && self.best.size < segment->coded_size + slack) {
        take_values(segment, &self);
    }
    const bool is_short = self.size < HFL_SHORT_SEGMENT_SIZE;
    const size_t cost = segment->coded_size + (is_short && !alone ? CUT_COST : 0);
    if (is_short && !alone && cost > huffman_size) {
        segment->form.filter = hfl_filter_of_kind(HFL_FILTER_NONE);
        segment->coded_size = huffman_size;
    }
    const bool has_values = segment->form.filter.kind == HFL_FILTER_VALUES;
    const bool doubtful = (has_values || is_short) && cost + huffman_size / 24 > huffman_size;
    segment->rivals = segment->form.filter.kind != HFL_FILTER_NONE && doubtful ? HFL_KINDS_PLAIN : 0;
}

void hfl_force_segment(hfl_planner *planner, hfl_segment *segment, const uint8_t *content) {
    hfl_tuner self = hfl_tuner_over(planner, content, segment->start, segment->end);
    const hfl_filter *forced = &planner->choice.forced;
    if (forced->kind != HFL_FILTER_VALUES) {
        hfl_sample_bytes(&planner->sampler, self.bytes, self.size);
        memcpy(segment->map, hfl_rank_bytes(planner->sampler.counts[0]).commonest, sizeof segment->map);
        segment->form.filter = *forced;
        return;
    }
    hfl_tune_phase(&self, forced);
    if (self.best.size != SIZE_MAX) {
        take_values(segment, &self);
    }
}
