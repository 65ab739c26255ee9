#include "model/plan/regions.h"

enum {
    PROBE_SIZE = HFL_SAMPLE_SIZE,
    PROBE_WEIGHT = 64 * 1024, /* a probe stands for a region, which pays for its tables only once */
    /* Probes start close together, and spread out while they agree. */
    INTERVAL_MIN = 24 * 1024,
    INTERVAL_MAX = 128 * 1024,
    /* A new guess has to win again this much further on, which keeps oddities from starting regions. */
    SECOND_OPINION = 8 * 1024,
    /* A guess made in a quiet place can be poor for data of much the same cost, so searches recur. */
    PATIENCE = 6,
    ALIKE = PROBE_WEIGHT / 16, /* half a bit a byte, and half of that from level 2 */
    UNLIKE = 4 * ALIKE,
    BOUNDARY_STEP = 768, /* a probe cannot place a boundary more closely */
    /* Beside its error, a guess has to save this share to pay for a new segment. */
    MARGIN_SHARE = 64
};

static const hfl_form plain = {.method = &hfl_blocks_coder};

static size_t price_of(hfl_cost cost, int lean) {
    return hfl_price(hfl_effort_of(HFL_LEVEL_MIN), cost, PROBE_WEIGHT, lean);
}

static bool is_same_guess(const hfl_form *a, const hfl_form *b) {
    return a->method == b->method && hfl_shapes_equal(&a->shape, &b->shape);
}

/* What `guess` makes of the probe at `place`; plain blocks stand in for a method that has nothing to offer.
 * Without a guess, the best that a search finds. Every level probes as level 1 does, so that all find the
 * same regions. */
static hfl_candidate probe(const hfl_prober *self, size_t place, const hfl_form *guess) {
    hfl_planner *planner = self->planner;
    const hfl_effort *effort = planner->effort;
    const hfl_stream window = {self->content + place, hfl_min(self->size, PROBE_SIZE), place,
                               .shape = guess != NULL ? guess->shape : hfl_planes(0)};
    if (guess == NULL && hfl_is_text(window.bytes, window.size)) {
        guess = &plain;
    }
    hfl_candidates candidates;
    hfl_look look;
    planner->effort = hfl_effort_of(HFL_LEVEL_MIN);
    (window.shape.width > 0 ? hfl_look_start : hfl_look_at)(&look, planner, &window,
                                                            hfl_min(self->size, PROBE_WEIGHT), &candidates);
    look.is_probe = true;
    if (guess == NULL) {
        hfl_ask_methods(&look, HFL_NARROW);
    } else {
        guess->method->propose(&look);
    }
    if (candidates.count == 0) {
        hfl_offer(&look, guess,
                  (hfl_cost){look.plain.bytes + look.plain.bytes / 8, 0, look.plain.nanoseconds});
    }
    planner->effort = effort;
    const hfl_candidate *surest = candidates.list;
    for (size_t i = 1; i < candidates.count; i++) {
        surest =
            price_of(candidates.list[i].cost, 1) < price_of(surest->cost, 1) ? &candidates.list[i] : surest;
    }
    return *surest;
}

/* Where the guess of the open region does far worse than ever before, the data has changed, and any win will
 * do. */
static bool wins(const hfl_prober *self, hfl_cost cost, hfl_cost held) {
    const bool has_changed = self->most[0] > 0 && held.bytes > self->most[0] + UNLIKE;
    return (has_changed ? price_of(cost, 0) : price_of(cost, 1) + cost.bytes / MARGIN_SHARE) <
           price_of(held, 0);
}

/* Data of another kind may cost the same, so its roughness at the common strides is measured too. Both are
 * about a logarithm of differences, and a bit a byte is about as much of either. */
static void take_measures(const hfl_prober *self, size_t place, hfl_cost cost,
                          size_t measures[HFL_MEASURES]) {
    static const uint8_t lags[HFL_MEASURES - 1] = {1, 2, 3, 4, 24};
    measures[0] = cost.bytes;
    for (size_t k = 1; k < HFL_MEASURES; k++) {
        measures[k] =
            self->planner->tiles.kernels->roughness(self->content + place + HFL_STRIDE_MAX, lags[k - 1]);
    }
}

static bool is_familiar(const hfl_prober *self, const size_t measures[HFL_MEASURES]) {
    const size_t alike = self->planner->effort->searches > 0 ? ALIKE / 2 : ALIKE;
    bool familiar = true;
    for (size_t k = 0; k < HFL_MEASURES; k++) {
        familiar &= measures[k] < self->most[k] + alike && self->least[k] < measures[k] + alike;
    }
    return familiar;
}

/* Whether a search at `place` finds a guess that deserves a region. */
static bool finds_change(hfl_prober *self, size_t place, hfl_form *guess) {
    const bool is_text = hfl_is_text(self->content + place, PROBE_SIZE);
    if (is_text && self->open.guess.method == plain.method) {
        return false;
    }
    const hfl_cost held = probe(self, place, &self->open.guess).cost;
    size_t measures[HFL_MEASURES];
    take_measures(self, place, held, measures);
    if (self->patience > 0 && !is_text && is_familiar(self, measures)) {
        self->patience--;
        return false;
    }
    const hfl_candidate found = probe(self, place, NULL);
    *guess = found.form;
    const bool differs = !is_same_guess(guess, &self->open.guess);
    self->open.runner_up = differs && guess->shape.width > 0 && found.cost.bytes < held.bytes
                               ? guess->shape
                               : self->open.runner_up;
    if (!differs || !wins(self, found.cost, held)) {
        for (size_t k = 0; k < HFL_MEASURES; k++) {
            self->least[k] = hfl_min(self->most[k] > 0 ? self->least[k] : SIZE_MAX, measures[k]);
            self->most[k] = hfl_max(self->most[k], measures[k]);
        }
        self->patience = PATIENCE;
        return false;
    }
    self->interval = INTERVAL_MIN;
    return wins(self, probe(self, place + SECOND_OPINION, guess).cost,
                probe(self, place + SECOND_OPINION, &self->open.guess).cost);
}

/* Bisects between the latest probe and `place`, where `guess` won. */
static size_t find_boundary(const hfl_prober *self, const hfl_form *guess, size_t place) {
    size_t before = self->probed;
    while (place - before > BOUNDARY_STEP) {
        const size_t middle = (before + place) / 2;
        const bool changed = price_of(probe(self, middle, guess).cost, 0) <
                             price_of(probe(self, middle, &self->open.guess).cost, 0);
        place = changed ? middle : place;
        before = changed ? before : middle;
    }
    const size_t boundary = (before + place + PROBE_SIZE) / 2;
    return boundary < self->open.start + PROBE_SIZE ? self->open.start : boundary;
}

static void probe_at(hfl_prober *self, size_t place) {
    self->interval = hfl_min(hfl_max(2 * self->interval, INTERVAL_MIN), INTERVAL_MAX);
    hfl_form guess;
    if (!finds_change(self, place, &guess)) {
        self->probed = place;
        return;
    }
    const size_t boundary = find_boundary(self, &guess, place);
    /* A third kind of data may lie in a wide gap, so probes go on from the boundary. */
    const size_t probed =
        place - self->probed > INTERVAL_MIN ? hfl_min(hfl_max(boundary, self->probed + 1), place) : place;
    *self = (hfl_prober){self->planner, self->content,
                         self->size,    {boundary, self->size, .guess = guess},
                         probed,        .interval = INTERVAL_MIN};
}

hfl_region hfl_next_region(hfl_prober *prober) {
    /* A small chunk gets one probe, and no second opinion. */
    if (prober->size < PROBE_SIZE + 2 * SECOND_OPINION) {
        const size_t middle = (prober->size - hfl_min(prober->size, PROBE_SIZE)) / 2;
        const bool is_text = hfl_is_text(prober->content + middle, prober->size - middle);
        return (hfl_region){0, prober->size, .guess = is_text ? plain : probe(prober, middle, NULL).form};
    }
    if (prober->interval == 0) {
        prober->open = (hfl_region){0, prober->size, .guess = plain};
        probe_at(prober, 0);
    }
    const size_t last = prober->size - PROBE_SIZE - SECOND_OPINION;
    while (prober->probed + SECOND_OPINION <= last) {
        hfl_region before = prober->open;
        probe_at(prober, hfl_min(prober->probed + prober->interval, last));
        if (prober->open.start > before.start) {
            before.end = prober->open.start;
            return before;
        }
    }
    return prober->open;
}
