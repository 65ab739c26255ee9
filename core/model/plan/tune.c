#include "model/plan/tune.h"

#include "model/plan/rows.h"

enum {
    STREAM_COST = 80, /* a length table and marks */
    /* Gains are one part in this many. A step has to save more than the error of an estimate. A row that
     * saves little is a chance likeness, which hides better steps. */
    STEP_GAIN = 64,
    ROW_GAIN = 40,
    HALVES_GAIN = 12,
    /* In segments: see follow_or_search. */
    ROW_ATTEMPTS = 2,
    CREDIT = 5,
    RATE_UNIT = 1024
};

static size_t phase_unit(const hfl_filter *filter) {
    return filter->colour ? hfl_filter_stride(filter) : filter->width;
}

static hfl_estimate estimate_values(const hfl_tuner *self, const hfl_guess *guess) {
    const hfl_filter *filter = &guess->filter;
    hfl_estimate result = {.guess = *guess, .size = SIZE_MAX};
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

static bool is_nearly_nothing(const hfl_tuner *self) {
    return self->best.size <= self->size / 128;
}

static bool tries_forms(const hfl_tuner *self) {
    return self->planner->effort->trials == HFL_TRY_ALWAYS;
}

static void remember(hfl_tuner *self, hfl_estimate found) {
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
            const hfl_estimate displaced = self->others[i];
            self->others[i] = found;
            found = displaced;
        }
    }
}

/* Takes `guess` if it saves one part in `least_gain`; for 0, if it is no larger. */
static bool consider(hfl_tuner *self, const hfl_guess *guess, unsigned least_gain) {
    const hfl_estimate other = estimate_values(self, guess);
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

static bool consider_step(hfl_tuner *self, const hfl_guess *guess) {
    return consider(self, guess, STEP_GAIN);
}

/* Two values can pass for one of twice their width. That fits a probe about as well, but
 * takes more streams and hides the true neighbours. */
static void tune_width(hfl_tuner *self) {
    hfl_guess guess = self->best.guess;
    hfl_filter *filter = &guess.filter;
    if (filter->width % 4 != 0 || filter->decimal) {
        return;
    }
    filter->width /= 2;
    filter->channels *= filter->order > 0 || filter->row > 0 ? 2 : 1;
    const hfl_estimate wide = self->best;
    self->best.size += self->best.size / 128;
    bool narrowed = consider(self, &guess, 0);
    if (filter->order == 0 && self->best.size < wide.size + wide.size / 32) {
        filter->rotated = !filter->rotated;
        narrowed |= consider(self, &guess, 0);
    }
    self->best = narrowed ? self->best : wide;
}

/* The reverse: in a calm place, the halves of one value pass for two channels. */
static void tune_halves(hfl_tuner *self) {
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
static void tune_channels(hfl_tuner *self) {
    hfl_guess guess = self->best.guess;
    const unsigned channels = guess.filter.channels;
    for (guess.filter.channels = 1; 2 * guess.filter.channels <= channels; guess.filter.channels++) {
        if (channels % guess.filter.channels == 0 && consider(self, &guess, 0)) {
            return;
        }
    }
}

static void tune_order(hfl_tuner *self) {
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

static void tune_row(hfl_tuner *self) {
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
static void tune_colour(hfl_tuner *self) {
    hfl_guess guess = self->best.guess;
    guess.filter.colour = true;
    for (unsigned channel = 0; channel < guess.filter.channels && hfl_filter_is_valid(&guess.filter);
         channel++) {
        consider_step(self, &guess);
        guess.phase += guess.filter.width;
    }
}

static void tune_columns(hfl_tuner *self) {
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
static void seek_records(hfl_tuner *self) {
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

static size_t rate_of(const hfl_tuner *self) {
    return hfl_scale(RATE_UNIT, self->best.size, self->size);
}

/* Whether the filter of an earlier segment is the best so far, and does as well as it did there. */
static bool follows(hfl_tuner *self, const hfl_precedent *precedent) {
    if (precedent->guess.filter.kind != HFL_FILTER_VALUES) {
        return false;
    }
    const bool same = hfl_filters_equal(&precedent->guess.filter, &self->best.guess.filter);
    return (same || consider(self, &precedent->guess, 0)) &&
           rate_of(self) <= precedent->rate + precedent->rate / 8;
}

static void search(hfl_tuner *self, const hfl_stretch *stretch, bool for_rows) {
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
        }
        tune_halves(self);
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
static void follow_or_search(hfl_tuner *self, const hfl_stretch *stretch, hfl_precedent *precedent) {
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
            const hfl_estimate chosen = self->best;
            search(self, stretch, true);
            self->best = chosen;
        }
        return;
    }
    search(self, stretch, for_rows);
    if (self->best.guess.filter.kind == HFL_FILTER_VALUES && self->size >= HFL_SHORT_SEGMENT_SIZE) {
        const bool confirmed = hfl_filters_equal(&self->best.guess.filter, &precedent->guess.filter);
        *precedent = (hfl_precedent){precedent->origin, self->best.guess, rate_of(self),
                                     precedent->searches + 1, confirmed ? CREDIT : 0};
    }
}

void hfl_tune_values(hfl_tuner *self, const hfl_stretch *stretch, hfl_precedent *precedent,
                     size_t size_as_bytes) {
    const bool has_values = stretch->guess.filter.kind == HFL_FILTER_VALUES;
    if (has_values) {
        consider(self, &stretch->guess, 0);
    } else {
        self->best.size = size_as_bytes - size_as_bytes / 32;
    }
    if (self->best.size != SIZE_MAX && (has_values || self->planner->sampler.thorough)) {
        follow_or_search(self, stretch, precedent);
    }
}

void hfl_tune_phase(hfl_tuner *self, const hfl_filter *filter) {
    const size_t phases = self->size < HFL_PROBE_SIZE ? 1 : phase_unit(filter);
    for (size_t phase = 0; phase < phases; phase++) {
        consider(self, &(hfl_guess){*filter, self->start + phase}, phase > 0 ? 512 : 0);
    }
}
