#include "model/plan/regions.h"

#include "model/methods.h"

enum {
    PROBE_SIZE = HFL_SAMPLE_SIZE,
    PROBE_WEIGHT = 64 * 1024, /* a probe stands for a region, which pays for its tables only once */
    INTERVAL_MIN = 24 * 1024, /* probes start close together, and spread out while they agree */
    INTERVAL_MAX = 128 * 1024,
    SECOND_OPINION = 8 * 1024, /* a new guess has to win here too, so that no oddity starts a region */
    PATIENCE = 8, /* probes between searches: a guess from a quiet place can be poor for like data */
    MEASURES = 6, /* see is_familiar */
    ALIKE = PROBE_WEIGHT / 16, /* half a bit a byte, and half of that from level 2 */
    UNLIKE = 4 * ALIKE,        /* louder or calmer values seldom differ by more */
    BOUNDARY_STEP = 768,       /* a probe cannot place a boundary more closely */
    MISFIT_SHARE = 8,          /* a method that has nothing to offer loses to plain blocks by this share */
    MARGIN_SHARE = 64          /* beside its error, a guess has to save this share to pay for a new segment */
};

typedef struct {
    hfl_planner *planner;
    const hfl_stream *chunk;
    bool thorough; /* the level has matches and more searches, so finer differences count */
    hfl_region *open;
    /* The range of the measures at which searches have found its guess. Within that, they pause. */
    size_t least[MEASURES];
    size_t most[MEASURES];
    unsigned patience;
} prober;

static const hfl_form plain = {.method = &hfl_blocks_coder};

/* Text with so many letters is plain without a probe. */
static unsigned letters_min(const prober *self) {
    return self->thorough ? HFL_TEXT_LETTERS : HFL_PROSE_LETTERS;
}

static size_t price_of(const prober *self, hfl_cost cost, int lean) {
    return hfl_price(self->planner->effort, cost, PROBE_WEIGHT, lean);
}

/* What `guess` makes of the probe at `place`; without one, the surest that a search finds. */
static hfl_candidate probe(const prober *self, size_t place, const hfl_form *guess) {
    hfl_stream window = {self->chunk->bytes + place, hfl_min(self->chunk->size, PROBE_SIZE), .offset = place};
    guess = guess == NULL && hfl_is_text(window.bytes, window.size, letters_min(self)) ? &plain : guess;
    window.shape = guess != NULL ? guess->shape : hfl_planes(0);
    hfl_candidates found;
    found.count = 0;
    hfl_look look;
    hfl_look_at(&look, self->planner, &window, hfl_min(self->chunk->size, PROBE_WEIGHT), &found);
    if (guess == NULL) {
        hfl_ask_methods(&look, HFL_NARROW);
    } else {
        guess->method->propose(&look);
    }
    hfl_candidate surest = {plain,
                            {look.plain.bytes + look.plain.bytes / MISFIT_SHARE, 0, look.plain.nanoseconds},
                            HFL_ON_ITS_OWN};
    for (size_t i = 0; i < found.count; i++) {
        surest = i == 0 || price_of(self, found.list[i].cost, 1) < price_of(self, surest.cost, 1)
                     ? found.list[i]
                     : surest;
    }
    return surest;
}

/* Whether the data at `place` is like what searches have seen; with `searched`, it is from now on. Data of
 * another kind may cost the same, so its roughness at the common strides counts too. That has about the same
 * scale. */
static bool is_familiar(prober *self, size_t place, hfl_cost cost, bool searched) {
    static const uint8_t lags[MEASURES] = {0, 1, 2, 3, 4, 24};
    const size_t alike = self->thorough ? ALIKE / 2 : ALIKE;
    bool familiar = true;
    for (size_t k = 0; k < MEASURES; k++) {
        const size_t measure = k == 0 ? cost.bytes
                                      : self->planner->tiles.kernels->roughness(
                                            self->chunk->bytes + place + HFL_STRIDE_MAX, lags[k]);
        familiar &= measure < self->most[k] + alike && self->least[k] < measure + alike;
        self->least[k] =
            searched && (measure < self->least[k] || self->most[k] == 0) ? measure : self->least[k];
        self->most[k] = searched ? hfl_max(self->most[k], measure) : self->most[k];
    }
    self->patience = searched ? PATIENCE : self->patience - 1;
    return familiar;
}

/* Where the open region's guess does far worse than ever before, the data has changed, and any win will do.
 */
static bool wins(const prober *self, hfl_cost cost, hfl_cost held) {
    const bool changed = self->most[0] > 0 && held.bytes > self->most[0] + UNLIKE;
    return price_of(self, cost, !changed) + (changed ? 0 : cost.bytes / MARGIN_SHARE) <
           price_of(self, held, 0);
}

static bool is_text_at(const prober *self, size_t place) {
    return hfl_is_text(self->chunk->bytes + place, PROBE_SIZE, letters_min(self));
}

/* Whether a search at `place` finds a guess that deserves a region. */
static bool finds_change(prober *self, size_t place, hfl_candidate *found) {
    const hfl_form *old = &self->open->guess;
    const bool is_text = is_text_at(self, place);
    if (is_text && old->method == plain.method) {
        return false;
    }
    /* Planes may code text as well as plain blocks do, but they hide its repeats. */
    if (is_text && self->thorough && is_text_at(self, place + SECOND_OPINION)) {
        *found = probe(self, place, &plain);
        return true;
    }
    const hfl_cost held = probe(self, place, old).cost;
    if (self->patience > 0 && is_familiar(self, place, held, false) && !is_text) {
        return false;
    }
    *found = probe(self, place, NULL);
    const hfl_form *guess = &found->form;
    const bool differs = guess->method != old->method || !hfl_shapes_equal(&guess->shape, &old->shape);
    if (differs && guess->shape.width > 0 && found->cost.bytes < held.bytes) {
        self->open->runner_up = guess->shape;
    }
    if (!differs || !wins(self, found->cost, held)) {
        is_familiar(self, place, held, true);
        return false;
    }
    return wins(self, probe(self, place + SECOND_OPINION, guess).cost,
                probe(self, place + SECOND_OPINION, old).cost);
}

static bool suits_better(const prober *self, size_t place, const hfl_form *guess) {
    if (guess->method == plain.method && is_text_at(self, place)) {
        return true;
    }
    const size_t held = price_of(self, probe(self, place, &self->open->guess).cost, 0);
    return price_of(self, probe(self, place, guess).cost, 0) < held;
}

/* Bisects between `before` and `after`, where `guess` won. */
static size_t find_boundary(const prober *self, const hfl_form *guess, size_t before, size_t after) {
    while (after - before > BOUNDARY_STEP) {
        const size_t middle = (before + after) / 2;
        *(suits_better(self, middle, guess) ? &after : &before) = middle;
    }
    return (before + after + PROBE_SIZE) / 2;
}

/* Returns the last region. */
static const hfl_region *walk(prober *self, const hfl_region *last_region) {
    const size_t last = self->chunk->size - PROBE_SIZE - SECOND_OPINION;
    for (size_t probed = 0, interval = 0; probed + SECOND_OPINION <= last && self->open < last_region;) {
        const size_t place = hfl_min(probed + interval, last);
        interval = hfl_min(hfl_max(2 * interval, INTERVAL_MIN), INTERVAL_MAX);
        hfl_candidate found;
        if (!finds_change(self, place, &found)) {
            probed = place;
            continue;
        }
        const size_t boundary = find_boundary(self, &found.form, probed, place);
        const bool replaces = boundary < self->open->start + PROBE_SIZE;
        *self = (prober){self->planner, self->chunk, self->thorough, .open = self->open + !replaces};
        *self->open = (hfl_region){replaces ? self->open->start : boundary, .guess = found.form};
        is_familiar(self, place, found.cost, true);
        self->patience = is_text_at(self, place) ? 0 : self->patience; /* numbers may measure like text */
        /* A third kind of data may lie in a wide gap, so probes go on from the boundary. */
        probed = place - probed > INTERVAL_MIN ? hfl_min(boundary, place) : place;
        interval = INTERVAL_MIN;
    }
    return self->open;
}

size_t hfl_find_regions(hfl_planner *planner, const hfl_stream *chunk, hfl_region *regions, size_t most) {
    const hfl_effort *effort = planner->effort;
    prober self = {planner, chunk, effort->searches > 0, .open = regions};
    const size_t middle = (chunk->size - hfl_min(chunk->size, PROBE_SIZE)) / 2;
    size_t count = 1;
    *regions = (hfl_region){.guess = plain};
    planner->effort = hfl_effort_of(HFL_PROBING);
    if (chunk->size >= PROBE_SIZE + 2 * SECOND_OPINION) {
        count += (size_t)(walk(&self, regions + most - 1) - regions);
    } else if (!hfl_is_text(chunk->bytes + middle, chunk->size - middle, letters_min(&self))) {
        regions->guess = probe(&self, middle, NULL).form;
    }
    planner->effort = effort;
    return count;
}
