#include "model/plan/tune.h"

#include "model/plan/ranking.h"
#include "model/plan/rows.h"

enum {
    /* A short segment among others has to save this much, since it adds a block to the plain bytes around it
     * and moves their boundaries. */
    SHORT_SIZE = 64 * 1024,
    CUT_COST = 1024,
    STREAM_COST = 80, /* a length table and marks */
    /* Plain coding changes its code as the data changes, so its size is estimated piece by piece. */
    PIECE_SIZE = 8 * 1024,
    PIECES_MAX = 8,
    /* Gains are one part in this many. A step has to save more than the error of an estimate. A row that
     * saves little is a chance likeness, which hides better steps. */
    STEP_GAIN = 64,
    ROW_GAIN = 40,
    HALVES_GAIN = 12,
    /* In segments: see tune_values. */
    ROW_ATTEMPTS = 2,
    CREDIT = 5,
    RATE_UNIT = 1024
};

typedef struct {
    hfl_guess guess;
    size_t head;
    hfl_stored_mask stored;
    unsigned lively_streams;
    size_t size; /* SIZE_MAX if the guess cannot be used */
} estimate;

typedef struct {
    hfl_planner *planner;
    const uint8_t *bytes;
    size_t start;
    size_t size;
    estimate best;
    /* The smallest of other filters, in rising order, if the level tries rival forms. */
    estimate others[HFL_RIVAL_FORMS + 1];
    size_t other_count;
} tuner;

static size_t phase_unit(const hfl_filter *filter) {
    return filter->colour ? hfl_filter_stride(filter) : filter->width;
}

static estimate estimate_values(const tuner *self, const hfl_guess *guess) {
    const hfl_filter *filter = &guess->filter;
    estimate result = {.guess = *guess, .size = SIZE_MAX};
    if (!hfl_filter_is_valid(filter)) {
        return result;
    }
    const bool basic = hfl_filter_is_basic(filter);
    const size_t unit = phase_unit(filter);
    result.head = (guess->phase + unit - self->start % unit) % unit + hfl_least_head(filter, basic);
    const hfl_planes_layout layout =
        hfl_lay_out_planes(filter, basic, self->size, hfl_min(result.head, self->size));
    if (layout.values.count == 0) {
        return result;
    }
    hfl_sampler *sampler = &self->planner->sampler;
    hfl_sample_values(sampler, &layout.values, self->bytes + result.head);
    result.size = result.head + layout.tail;
    for (size_t k = 0; k < layout.streams; k++) {
        result.lively_streams += 8 * (size_t)sampler->bits[k] > sampler->count;
        if (16 * (size_t)sampler->bits[k] > self->planner->effort->noise * sampler->count) {
            result.stored.bits[k / 8] |= (uint8_t)(1U << k % 8);
            result.size += layout.stream_size;
        } else if (sampler->bits[k] > 0) {
            result.size += STREAM_COST + hfl_scale(layout.stream_size, sampler->bits[k], 8 * sampler->count);
        }
    }
    return result;
}

static bool is_nearly_nothing(const tuner *self) {
    return self->best.size <= self->size / 128;
}

static bool tries_forms(const tuner *self) {
    return self->planner->effort->trials == HFL_TRY_ALWAYS;
}

static void remember(tuner *self, estimate found) {
    for (size_t i = 0; i < self->other_count; i++) {
        if (hfl_filters_equal(&found.guess.filter, &self->others[i].guess.filter)) {
            return;
        }
    }
    for (size_t i = 0; i <= HFL_RIVAL_FORMS; i++) {
        if (i == self->other_count) {
            self->others[self->other_count++] = found;
            return;
        }
        if (found.size < self->others[i].size) {
            const estimate displaced = self->others[i];
            self->others[i] = found;
            found = displaced;
        }
    }
}

/* Takes `guess` if it saves one part in `least_gain`; for 0, if it is no larger. */
static bool consider(tuner *self, const hfl_guess *guess, unsigned least_gain) {
    const estimate other = estimate_values(self, guess);
    const size_t margin = least_gain > 0 ? self->best.size / least_gain + 1 : 0;
    const bool better =
        other.size != SIZE_MAX && self->best.size >= margin && other.size <= self->best.size - margin;
    if (other.size != SIZE_MAX && tries_forms(self)) {
        remember(self, other);
    }
    if (better) {
        self->best = other;
    }
    return better;
}

static bool consider_step(tuner *self, const hfl_guess *guess) {
    return consider(self, guess, STEP_GAIN);
}

/* Two values can pass for one of twice their width. That fits a probe about as well, but
 * takes more streams and hides the true neighbours. */
static void tune_width(tuner *self) {
    hfl_guess guess = self->best.guess;
    hfl_filter *filter = &guess.filter;
    if (filter->width % 4 != 0 || filter->decimal) {
        return;
    }
    filter->width /= 2;
    filter->channels *= filter->order > 0 || filter->row > 0 ? 2 : 1;
    const estimate wide = self->best;
    self->best.size += self->best.size / 128;
    bool narrowed = consider(self, &guess, 0);
    if (filter->order == 0 && self->best.size < wide.size + wide.size / 32) {
        filter->rotated = !filter->rotated;
        narrowed |= consider(self, &guess, 0);
    }
    self->best = narrowed ? self->best : wide;
}

/* The reverse: in a calm place, the halves of one value pass for two channels. */
static void tune_halves(tuner *self) {
    for (hfl_guess guess = self->best.guess;
         guess.filter.order > 0 && guess.filter.channels % 2 == 0 && self->best.size < self->size / 4;
         guess = self->best.guess) {
        const unsigned half = guess.filter.width;
        guess.filter.width *= 2;
        guess.filter.channels /= 2;
        bool widened = consider(self, &guess, HALVES_GAIN);
        guess.phase += half;
        widened |= consider(self, &guess, HALVES_GAIN);
        if (!widened) {
            return;
        }
    }
}

/* A probe may have settled on a multiple of the true stride. */
static void tune_channels(tuner *self) {
    hfl_guess guess = self->best.guess;
    const unsigned channels = guess.filter.channels;
    for (guess.filter.channels = 1; 2 * guess.filter.channels <= channels; guess.filter.channels++) {
        if (channels % guess.filter.channels == 0 && consider(self, &guess, 0)) {
            return;
        }
    }
}

static void tune_order(tuner *self) {
    hfl_guess guess = self->best.guess;
    guess.filter.rotated = false;
    bool raised = false;
    for (guess.filter.order++; consider_step(self, &guess); guess.filter.order++) {
        raised = true;
    }
    guess = self->best.guess;
    if (!raised && guess.filter.order > 0) {
        guess.filter.order--;
        consider(self, &guess, 0);
    }
}

static void tune_row(tuner *self) {
    const hfl_effort *effort = self->planner->effort;
    if (self->best.guess.filter.channels > HFL_COLOURS_MAX || is_nearly_nothing(self)) {
        return;
    }
    size_t tried = self->best.guess.filter.row;
    /* Noisy values gain little from a row. */
    const unsigned searches =
        8 * self->best.size > 5 * self->size ? (effort->row_searches + 1) / 2 : effort->row_searches;
    for (unsigned search = 0; search < searches; search++) {
        hfl_guess guess = self->best.guess;
        guess.filter.rotated = false;
        guess.filter.row = hfl_find_row(&self->planner->sampler, &guess.filter, self->bytes + self->best.head,
                                        self->size - self->best.head, search);
        if (guess.filter.row == 0 || guess.filter.row == tried) {
            continue;
        }
        tried = guess.filter.row;
        /* The row does the work of one order. Without deltas, it suits noisy images. */
        guess.filter.order = 1;
        consider(self, &guess, ROW_GAIN);
        guess.filter.order = 0;
        consider(self, &guess, self->best.guess.filter.row == tried ? STEP_GAIN : ROW_GAIN);
    }
}

/* Nothing says which channel a record starts with. */
static void tune_colour(tuner *self) {
    hfl_guess guess = self->best.guess;
    guess.filter.colour = true;
    for (unsigned channel = 0; channel < guess.filter.channels && hfl_filter_is_valid(&guess.filter);
         channel++) {
        consider_step(self, &guess);
        guess.phase += guess.filter.width;
    }
}

static void tune_columns(tuner *self) {
    hfl_guess guess = self->best.guess;
    guess.filter.layout = HFL_LAYOUT_COLUMNS;
    /* A sample flatters many streams. */
    const unsigned least_gain = guess.filter.channels > HFL_COLOURS_MAX ? STEP_GAIN / 3 : STEP_GAIN;
    if (guess.filter.channels > 1 && consider(self, &guess, least_gain) && guess.filter.order > 0) {
        guess.filter.order = 0;
        consider(self, &guess, 0);
    }
}

/* Records whose fields differ in kind may gain nothing until each byte has a stream, which is more than the
 * size of a probe can show. */
static void seek_records(tuner *self) {
    if (self->size < (size_t)4 * HFL_PROBE_AFTER) {
        return;
    }
    const unsigned stride = hfl_probe_record_size(&self->planner->sampler, self->bytes + self->size / 2);
    if (stride > 2 && stride != hfl_filter_stride(&self->best.guess.filter)) {
        hfl_guess guess = {hfl_deltas(1, stride, 0), 0};
        guess.filter.layout = HFL_LAYOUT_COLUMNS;
        consider(self, &guess, 16);
        guess.filter.order = 1;
        consider(self, &guess, 16);
    }
}

static size_t rate_of(const tuner *self) {
    return hfl_scale(RATE_UNIT, self->best.size, self->size);
}

/* Whether the filter of an earlier segment is the best so far, and does as well as it did there. */
static bool follows(tuner *self, const hfl_precedent *precedent) {
    if (precedent->guess.filter.kind != HFL_FILTER_VALUES) {
        return false;
    }
    const bool same = hfl_filters_equal(&precedent->guess.filter, &self->best.guess.filter);
    return (same || consider(self, &precedent->guess, 0)) &&
           rate_of(self) <= precedent->rate + precedent->rate / 8;
}

static void search(tuner *self, const hfl_stretch *stretch, bool for_rows) {
    const bool thorough = self->planner->sampler.thorough && !is_nearly_nothing(self);
    for (size_t i = 0; i < HFL_RUNNERS_UP && stretch->runners_up[i].filter.kind == HFL_FILTER_VALUES; i++) {
        consider(self, &stretch->runners_up[i], STEP_GAIN);
    }
    if (self->best.guess.filter.kind == HFL_FILTER_VALUES) {
        if (thorough || self->best.guess.filter.width == HFL_WIDTH_MAX) {
            tune_width(self);
        }
        if (thorough) {
            tune_channels(self);
            tune_halves(self);
        }
        if (for_rows) {
            tune_row(self);
        }
        if (thorough) {
            tune_order(self);
            tune_colour(self);
            tune_columns(self);
        }
    }
    if (thorough) {
        seek_records(self);
    }
}

/* One segment may be an oddity, such as the quiet start of a recording. So its filter is followed without a
 * search only when a second search has confirmed it, and then for a while. */
static void tune_values(tuner *self, const hfl_stretch *stretch, hfl_precedent *precedent) {
    if (!hfl_guesses_equal(&precedent->origin, &stretch->guess)) {
        *precedent = (hfl_precedent){.origin = stretch->guess};
    }
    const bool alike = follows(self, precedent);
    /* Rows may start anywhere, as the tensors of a model do. Two channels without any are sound. */
    const hfl_filter *filter = &precedent->guess.filter;
    const bool is_sound = filter->channels == 2 && precedent->searches >= ROW_ATTEMPTS;
    const bool for_rows = filter->row != 0 ? !alike : !is_sound;
    if (alike && precedent->credit > 0) {
        precedent->credit--;
        if (for_rows) {
            tune_row(self);
        }
        /* This search is for rivals only: with the same first choice, no lower level can do better. */
        if (tries_forms(self)) {
            const estimate chosen = self->best;
            search(self, stretch, true);
            self->best = chosen;
        }
        return;
    }
    search(self, stretch, for_rows);
    if (self->best.guess.filter.kind == HFL_FILTER_VALUES && self->size >= SHORT_SIZE) {
        const bool confirmed = hfl_filters_equal(&self->best.guess.filter, &precedent->guess.filter);
        *precedent = (hfl_precedent){precedent->origin, self->best.guess, rate_of(self),
                                     precedent->searches + 1, confirmed ? CREDIT : 0};
    }
}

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
static size_t plan_bytes(tuner *self, hfl_segment *segment, bool may_pack) {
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

static hfl_form form_of(const estimate *values) {
    return (hfl_form){values->guess.filter, values->head, values->stored};
}

static void take_values(hfl_segment *segment, const tuner *self) {
    segment->form = form_of(&self->best);
    segment->coded_size = self->best.size;
    segment->lively_streams = self->best.lively_streams;
    for (size_t i = 0; i < self->other_count && segment->rival_form_count < HFL_RIVAL_FORMS; i++) {
        const estimate *other = &self->others[i];
        if (!hfl_filters_equal(&other->guess.filter, &segment->form.filter) &&
            other->size < self->best.size * 3 / 2) {
            segment->rival_forms[segment->rival_form_count++] = form_of(other);
        }
    }
}

static tuner tuner_of(hfl_planner *planner, const hfl_segment *segment, const uint8_t *content) {
    return (tuner){planner, content + segment->start, segment->start, segment->end - segment->start,
                   .best = {.size = SIZE_MAX}};
}

void hfl_tune_segment(hfl_planner *planner, hfl_segment *segment, const uint8_t *content,
                      const hfl_stretch *stretch, hfl_precedent *precedent, bool alone) {
    const hfl_guess *guess = &stretch->guess;
    tuner self = tuner_of(planner, segment, content);
    const size_t huffman_size = plan_bytes(&self, segment, guess->filter.kind != HFL_FILTER_NONE);
    if (guess->filter.kind == HFL_FILTER_VALUES) {
        consider(&self, guess, 0);
    } else {
        self.best.size = segment->coded_size - segment->coded_size / 32;
    }
    if (self.best.size != SIZE_MAX &&
        (guess->filter.kind == HFL_FILTER_VALUES || planner->sampler.thorough)) {
        tune_values(&self, stretch, precedent);
    }
    /* The estimate for plain bytes is rough, so values stay in the running a little beyond it. */
    const size_t slack = segment->coded_size >= segment->plain_size ? segment->coded_size / 16 : 0;
    if (self.best.guess.filter.kind == HFL_FILTER_VALUES && self.best.size < segment->coded_size + slack) {
        take_values(segment, &self);
    }
    const size_t cost = segment->coded_size + (!alone && self.size < SHORT_SIZE ? CUT_COST : 0);
    if (!alone && self.size < SHORT_SIZE && cost > huffman_size) {
        segment->form.filter = hfl_filter_of_kind(HFL_FILTER_NONE);
        segment->coded_size = huffman_size;
    }
    const bool has_values = segment->form.filter.kind == HFL_FILTER_VALUES;
    const bool doubtful = (has_values || self.size < SHORT_SIZE) && cost + huffman_size / 24 > huffman_size;
    segment->rivals = segment->form.filter.kind != HFL_FILTER_NONE && doubtful ? HFL_KINDS_PLAIN : 0;
}

/* A name says what the values are, but not where they start. */
void hfl_force_segment(hfl_planner *planner, hfl_segment *segment, const uint8_t *content) {
    tuner self = tuner_of(planner, segment, content);
    const hfl_filter *forced = &planner->choice.forced;
    if (forced->kind != HFL_FILTER_VALUES) {
        hfl_sample_bytes(&planner->sampler, self.bytes, self.size);
        memcpy(segment->map, hfl_rank_bytes(planner->sampler.counts[0]).commonest, sizeof segment->map);
        segment->form.filter = *forced;
        return;
    }
    const size_t phases = self.size < HFL_PROBE_SIZE ? 1 : phase_unit(forced);
    for (size_t phase = 0; phase < phases; phase++) {
        consider(&self, &(hfl_guess){*forced, segment->start + phase}, phase > 0 ? 512 : 0);
    }
    if (self.best.size != SIZE_MAX) {
        take_values(segment, &self);
    }
}
