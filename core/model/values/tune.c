#include "model/values/search.h"

#include "model/coders/matches.h"

/* What a change of shape has to save, in thousandths. */
enum {
    SIMPLER = 0,
    NARROWER = -8, /* two values pass for one of twice their width, but that hides the true neighbours */
    PHASE = 2,
    ORDER = 20,   /* bursts of noise, which a sample may miss, grow with each order */
    STEP = 10,    /* more than the error of an estimate */
    ROW = 25,     /* one that saves less is a chance likeness, which hides better steps */
    COLUMNS = 48, /* a sample flatters many planes */
    HALVES = 83   /* the halves of one value pass for two channels only where it is calm */
};

enum {
    NOTHING_SHARE = 128, /* a shape that leaves one byte in this many is not worth improving */
    CALM_SHARE = 4,      /* one that leaves so few may have halves for channels, or residuals that repeat */
    SPARE_CHARGE = 12, /* this share, more than any of the gains above, keeps a spare behind the best shape */
    BACKGROUND_SHARE = 4, /* a byte of this share may be a background, and save that share of its own */
    SPARE_ERROR = 32      /* of the difference between two shapes' estimates */
};

typedef struct {
    hfl_look *look;
    hfl_shape best;
    hfl_cost cost;
} tuner;

/* What is too short to sample is simply tried in the common shapes. */
static bool is_short(const hfl_look *look) {
    return look->weight < HFL_SAMPLE_SIZE && look->depth == HFL_DEPTH_SEGMENT &&
           look->planner->effort->searches > 0;
}

static void offer(hfl_look *look, hfl_shape shape, hfl_cost cost) {
    hfl_offer(look, &(hfl_form){&hfl_values_transform, shape, {0}}, cost);
}

/* Takes `shape` if it saves that much. The loser may be a spare. */
static bool consider(tuner *self, hfl_shape shape, int gain) {
    hfl_look *look = self->look;
    if (shape.width == 0 || !hfl_shape_is_valid(&shape) || hfl_values_of(&shape, &look->stream).count == 0 ||
        hfl_shapes_equal(&shape, &self->best)) {
        return false;
    }
    const tuner other = {look, shape, hfl_estimate_values(look, &shape, &look->stream)};
    const bool wins = other.cost.bytes <= hfl_scale(self->cost.bytes, (size_t)(1000 - gain), 1000);
    const tuner loser = wins ? *self : other;
    *self = wins ? other : *self;
    if (loser.best.width > 0 && !look->forced &&
        ((look->planner->effort->spares && self->best.width > 0) || is_short(look))) {
        const size_t bytes = loser.cost.bytes;
        offer(look, loser.best,
              (hfl_cost){bytes + bytes / SPARE_CHARGE + 1, is_short(look) ? bytes : bytes / SPARE_ERROR,
                         loser.cost.nanoseconds});
    }
    return wins;
}

static void tune_width(tuner *self) {
    hfl_shape shape = self->best;
    if (shape.width % 4 == 0 && !shape.decimal) {
        shape.width /= 2;
        shape.channels *= shape.order > 0 || shape.row > 0 ? 2 : 1;
        if (!consider(self, shape, NARROWER)) {
            shape.rotated = !shape.rotated;
            consider(self, shape, NARROWER);
        }
    }
}

/* Only towards floats: a window has given those the benefit of the doubt. */
static void tune_rotation(tuner *self) {
    hfl_shape shape = self->best;
    shape.rotated = true;
    consider(self, shape, STEP);
}

/* A window may have settled on a multiple of the true stride. */
static void tune_channels(tuner *self) {
    hfl_shape shape = self->best;
    const unsigned channels = shape.channels;
    for (shape.channels = 1; 2 * shape.channels <= channels; shape.channels++) {
        if (channels % shape.channels == 0 && consider(self, shape, SIMPLER)) {
            return;
        }
    }
}

static void tune_halves(tuner *self) {
    for (bool widened = true; widened && self->best.order > 0 && self->best.channels % 2 == 0 &&
                              self->cost.bytes < self->look->weight / CALM_SHARE;) {
        hfl_shape shape = self->best;
        shape.width *= 2;
        shape.channels /= 2;
        widened = consider(self, shape, HALVES);
        shape.phase += shape.width / 2;
        widened |= consider(self, shape, HALVES);
    }
}

/* A window may fit best along a slant in the image, a few records from the true row. */
static void tune_slant(tuner *self) {
    for (int step = -1; step <= 1; step += 2) {
        hfl_shape shape = self->best;
        do {
            shape.row += (unsigned)step;
        } while (consider(self, shape, STEP));
    }
}

/* The row does the work of one order. Without deltas, it suits noisy images. */
static void tune_row(tuner *self) {
    const hfl_look *look = self->look;
    unsigned tried = self->best.row;
    for (unsigned search = 0;
         search < look->planner->effort->searches && self->best.channels <= HFL_COLOURS_MAX; search++) {
        hfl_shape shape = self->best;
        shape.rotated = false;
        shape.row = hfl_find_row(look, shape, search);
        if (shape.row != 0 && shape.row != tried) {
            tried = shape.row;
            shape.order = 1;
            const bool taken = consider(self, shape, ROW);
            shape.order = 0;
            if (consider(self, shape, taken ? STEP : ROW) || taken) {
                tune_slant(self);
            }
        }
    }
}

static void tune_order(tuner *self) {
    hfl_shape shape = self->best;
    const unsigned order = shape.order;
    shape.rotated = false;
    do {
        shape.order++;
    } while (consider(self, shape, ORDER));
    if (self->best.order == order && order > 0) {
        shape.order = order - 1;
        consider(self, shape, SIMPLER);
    }
}

/* Nothing says which channel a record starts with. */
static void tune_colour(tuner *self) {
    hfl_shape shape = self->best;
    shape.colour = true;
    for (unsigned channel = 0; channel < shape.channels && hfl_shape_is_valid(&shape); channel++) {
        consider(self, shape, STEP);
        shape.phase += shape.width;
    }
}

static void tune_columns(tuner *self) {
    hfl_shape shape = self->best;
    shape.layout = HFL_LAYOUT_COLUMNS;
    if (shape.channels > 1 && consider(self, shape, shape.channels > HFL_COLOURS_MAX ? COLUMNS : STEP)) {
        shape.order = 0;
        consider(self, shape, SIMPLER);
    }
}

/* Records whose fields differ in kind may gain nothing until each byte has a plane, which is more than a
 * window can show. */
static void seek_records(tuner *self) {
    hfl_shape shape = {1, hfl_detect_record_size(self->look), .layout = HFL_LAYOUT_COLUMNS};
    for (; shape.channels > 2 && shape.order <= 1; shape.order++) {
        consider(self, shape, COLUMNS);
    }
}

/* The stream of another transform comes with its width, and with its row if it has one. */
static void search(tuner *self) {
    const hfl_look *look = self->look;
    for (unsigned width = 1; is_short(look) && width <= HFL_WIDTH_MAX; width *= 2) {
        consider(self, hfl_planes(width), STEP);
        consider(self, hfl_deltas(width, 1, 1), STEP);
    }
    consider(self, look->precedent, look->expected > 0 ? SIMPLER : STEP);
    if (hfl_shapes_equal(&self->best, &look->precedent) && self->cost.bytes <= look->expected) {
        return;
    }
    const bool is_segment = look->depth == HFL_DEPTH_SEGMENT;
    const bool thorough =
        look->planner->effort->searches > 0 && self->cost.bytes > look->weight / NOTHING_SHARE;
    if (is_segment && self->best.width > 0) {
        if (thorough || self->best.width == HFL_WIDTH_MAX) {
            tune_width(self);
        }
        if (thorough || self->cost.bytes <= look->weight / NOTHING_SHARE) {
            tune_channels(self);
        }
        tune_halves(self);
        if (thorough) {
            tune_row(self);
        }
    }
    if (thorough && self->best.width > 0) {
        tune_order(self);
        tune_colour(self);
        tune_columns(self);
    }
    tune_rotation(self);
    if (thorough && is_segment) {
        seek_records(self);
    }
}

/* Where whole residuals repeat, planes would each tell the same story. One mixed plane goes to matches. */
static void offer_mixed(const tuner *self) {
    hfl_look *look = self->look;
    hfl_form form = {&hfl_values_transform, self->best, {0}};
    form.shape.layout = HFL_LAYOUT_MIXED;
    form.shape.order = 1;
    form.shape.row = 0;
    if (look->forced || self->best.order == 0 || !hfl_shape_is_valid(&form.shape) ||
        look->planner->effort->level < hfl_matches_coder.level ||
        self->cost.bytes > look->weight / CALM_SHARE) {
        return;
    }
    const hfl_values values = hfl_values_of(&form.shape, &look->stream);
    const size_t records = values.count / form.shape.channels;
    const size_t length = hfl_min(HFL_PIECE_SIZE / hfl_stride(&form.shape), records);
    const size_t pieces =
        hfl_min(HFL_PIECES_MIN, hfl_max(records * hfl_stride(&form.shape) / HFL_PIECE_SIZE, 1));
    const size_t piece_size = length * hfl_stride(&form.shape);
    uint8_t *sample = look->planner->buffers[0];
    for (size_t i = 0; i < pieces; i++) {
        hfl_take_residuals(&look->planner->tiles, &values, sample + i * piece_size,
                           look->stream.bytes + hfl_head_size(&form.shape, look->stream.offset),
                           hfl_spread(i, pieces, length, records) * form.shape.channels,
                           length * form.shape.channels);
    }
    hfl_cost cost =
        hfl_matches_cost(look, hfl_matched_size(look, sample, pieces * piece_size), pieces * piece_size);
    cost.nanoseconds += self->cost.nanoseconds;
    hfl_offer(look, &form, cost);
}

void hfl_propose_values(hfl_look *look) {
    hfl_shape guess =
        look->is_probe && look->stream.shape.width == 0 ? hfl_detect_shape(look) : look->stream.shape;
    if (look->is_probe && guess.width > 0) {
        offer(look, guess, hfl_window_cost(look, &guess));
        return;
    }
    if (guess.width == 0 && look->precedent.width == 0 &&
        (look->depth > HFL_DEPTH_SEGMENT || look->planner->effort->searches == 0)) {
        return;
    }
    /* Without a guess, a shape has to beat plain bytes. */
    tuner self = {look,
                  .cost.bytes = guess.width > 0 ? HFL_CHUNK_SIZE_MAX : hfl_look_scale(look, look->bits)};
    consider(&self, guess, SIMPLER);
    /* A name says what the values are, but not where they start. */
    while (look->forced && look->weight >= HFL_SAMPLE_SIZE && ++guess.phase < hfl_phase_count(&guess)) {
        consider(&self, guess, PHASE);
    }
    if (!look->forced) {
        search(&self);
    }
    if (self.best.width > 0) {
        /* In the background of a scan one byte abounds, and planes gain from packing, which the estimate
         * leaves out. */
        const size_t common = look->counts[look->commonest];
        const bool has_background =
            common > look->sampled / BACKGROUND_SHARE && 2 * self.cost.bytes > look->plain.bytes;
        self.cost.error +=
            has_background ? hfl_scale(self.cost.bytes, common, look->sampled) / BACKGROUND_SHARE : 0;
        offer(look, self.best, self.cost);
        offer_mixed(&self);
    }
}
