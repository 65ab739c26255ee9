#include "model/values/search.h"

#include <limits.h>

enum {
    GRID = 24, /* a multiple of every width */
    PHASE_TEST_SIZE = HFL_ROUGHNESS_SIZE / GRID * GRID,
    WINDOW_MIN = HFL_STRIDE_MAX + HFL_ROUGHNESS_SIZE,
    CHANNELS_MAX = 32, /* longer records are left to columns */
    /* Each is one part in this many. A multiple of the true stride does nearly as well, so a longer lag has
     * to be smoother by the first, and the best smoother than the worst by the second. */
    LAG_GAIN = 32,
    STRIDE_GAIN = 8,
    NOISE_SHARE = 64,  /* bytes that Huffman coding shrinks by less are noise, unless they have a stride */
    EVEN_SHARE = 16,   /* a count that rises in even steps leaves less */
    DECIMAL_GAIN = 8,  /* decimals are worth their arithmetic only if they save this */
    PIXEL_CHARGE = 20, /* a pixel passes for a value of three bytes, but is better off as three */
    RARITY_CHARGE =
        512, /* for each further channel, and twice for big-endian: a steady tone passes for many */
    CONTRAST_SHARE = 3, /* the bytes of one value differ in their noise by this share */
    FALL_SHARE = 4,     /* big-endian is tried where noise falls within this share as steeply as it rises */
    /* A rotation gains floats little more than the error of an estimate. It gets the benefit of the doubt
     * where one sign in SIGNS_SHARE differs, since it would cost integers of that sort a whole bit. */
    SIGNS_SHARE = 8,
    FLOAT_BENEFIT = 256,
    FLOAT_CHARGE = 96
};

typedef struct {
    const hfl_look *look;
    hfl_stream window;
    hfl_shape best;
    size_t bytes; /* that it takes */
} search;

static hfl_stream window_of(const hfl_stream *stream) {
    const size_t size = hfl_min(stream->size, HFL_SAMPLE_SIZE);
    const size_t start = (stream->size - size) / 2;
    return (hfl_stream){stream->bytes + start, size, .offset = stream->offset + start};
}

static bool signs_vary(const hfl_look *look, size_t count) {
    size_t negative = 0;
    for (unsigned symbol = 1; symbol < HFL_SYMBOLS; symbol += 2) {
        negative += look->planner->counts[0][symbol];
    }
    return SIGNS_SHARE * hfl_min(negative, count - negative) >= count;
}

/* A lower plane that is calmer than the highest shows that the values start elsewhere. That costs a window
 * little, but a segment in which the phase changes has unlike bytes in every plane. */
hfl_cost hfl_window_cost(const hfl_look *look, const hfl_shape *shape) {
    const hfl_stream window = window_of(&look->stream);
    hfl_plane_bits planes;
    hfl_sample_planes(look, shape, &window, &planes);
    hfl_cost cost = hfl_planes_cost(look, shape, &planes);
    const size_t highest = planes.bits[shape->width - 1];
    size_t calmest = hfl_min(planes.bits[0], highest);
    for (unsigned k = 1; k < shape->width && shape->order == 0 && !shape->decimal; k++) {
        calmest = planes.bits[k] > planes.size ? hfl_min(planes.bits[k], calmest) : calmest;
    }
    const size_t bytes = cost.bytes;
    cost.bytes += hfl_scale(look->weight, (highest - calmest) / 2, 8 * window.size) +
                  (shape->width == 3 ? bytes / PIXEL_CHARGE : 0) +
                  hfl_scale(bytes, (shape->big_endian ? 2 : 0) + shape->channels - 1, RARITY_CHARGE);
    if (shape->rotated) {
        cost.bytes = signs_vary(look, planes.size) ? cost.bytes - bytes / FLOAT_BENEFIT
                                                   : cost.bytes + bytes / FLOAT_CHARGE;
    }
    return cost;
}

/* `shape` has its phase within the window. */
static void try_shape(search *self, hfl_shape shape) {
    shape.phase = (unsigned)((shape.phase + self->window.offset) % shape.width);
    size_t bytes = hfl_window_cost(self->look, &shape).bytes;
    bytes += shape.decimal ? bytes / DECIMAL_GAIN : 0;
    if (bytes < self->bytes) {
        self->best = shape;
        self->bytes = bytes;
    }
}

typedef struct {
    unsigned phase;
    int height;
} edge;

/* Within a little-endian value each byte is calmer than the one before, so a value starts where noise rises
 * most. A big-endian value starts where it falls most. */
static edge steepest_edge(const uint32_t noise[], unsigned width, bool big_endian) {
    edge steepest = {0, INT_MIN};
    for (unsigned k = 0; k < width; k++) {
        const int rise = (int)noise[k] - (int)noise[(k + width - 1) % width];
        const int height = big_endian ? -rise : rise;
        steepest = height > steepest.height ? (edge){k, height} : steepest;
    }
    return steepest;
}

/* The histograms of eight planes add up to those of four, and those to the histograms of two. */
static void try_planes(search *self) {
    const hfl_look *look = self->look;
    hfl_shape shape = hfl_planes(HFL_WIDTH_MAX);
    hfl_plane_bits planes;
    hfl_sample_planes(look, &shape, &(hfl_stream){self->window.bytes, self->window.size, .offset = 0},
                      &planes);
    size_t least = SIZE_MAX;
    for (unsigned width = HFL_WIDTH_MAX; width >= 2; width /= 2, planes.count /= 2, planes.size *= 2) {
        for (unsigned k = 0; k < width && width < HFL_WIDTH_MAX; k++) {
            planes.bits[k] = (uint32_t)hfl_estimate_bits(look->kernels, look->planner->counts[k]);
        }
        const size_t bytes = hfl_planes_cost(look, &shape, &planes).bytes;
        if (bytes <= least + hfl_min(bytes / RARITY_CHARGE * width, SIZE_MAX - least)) {
            shape = (hfl_shape){width, 1, .phase = steepest_edge(planes.bits, width, false).phase};
            least = bytes;
        }
        hfl_fold_planes(look->planner, width);
    }
    if (least - least / NOISE_SHARE < self->bytes) {
        try_shape(self, shape);
        shape.rotated = true;
        try_shape(self, shape);
        /* The calmest byte ends a little-endian value, and starts a big-endian one. */
        shape.big_endian = true;
        shape.phase += shape.width - 1;
        try_shape(self, shape);
    }
}

/* The distance at which bytes are most alike; 0 if none stands out. The usual ones are 1, 2 or 4 bytes for
 * each of up to CHANNELS_MAX channels. */
static unsigned find_stride(const hfl_look *look, const hfl_stream *window, bool only_usual) {
    unsigned stride = 0;
    unsigned least = UINT_MAX;
    unsigned most = 0;
    for (unsigned lag = 1; lag <= HFL_STRIDE_MAX; lag += !only_usual || lag < CHANNELS_MAX ? 1
                                                         : lag < 2 * CHANNELS_MAX          ? 2
                                                                                           : 4) {
        const unsigned roughness = look->kernels->filter.roughness(window->bytes + HFL_STRIDE_MAX, lag);
        if (roughness < least - least / LAG_GAIN) {
            stride = lag;
            least = roughness;
        }
        most = roughness > most ? roughness : most;
    }
    return least < most - most / STRIDE_GAIN ? stride : 0;
}

unsigned hfl_detect_record_size(const hfl_look *look) {
    const hfl_stream window = window_of(&look->stream);
    const bool may_have_records =
        window.size >= WINDOW_MIN && !hfl_is_text(window.bytes, window.size, HFL_TEXT_LETTERS);
    return may_have_records ? find_stride(look, &window, false) : 0;
}

/* Whether `noise` differs between bytes `distance` apart, as between the bytes of one value. */
static bool differs(const uint32_t noise[], unsigned width, unsigned distance) {
    size_t total = 0;
    size_t difference = 0;
    for (unsigned k = 0; k < width; k++) {
        const size_t other = noise[(k + distance) % width];
        total += noise[k];
        difference += hfl_max(noise[k], other) - hfl_min(noise[k], other);
    }
    return CONTRAST_SHARE * difference > total;
}

/* Tries each width from `least_width` that divides the stride. The deltas of single bytes show where values
 * start, and the rarer shapes are tried only if those hint at them. */
static void try_deltas(search *self, unsigned stride, unsigned least_width) {
    uint8_t deltas[PHASE_TEST_SIZE];
    self->look->kernels->filter.subtract(deltas, self->window.bytes + stride, self->window.bytes,
                                         sizeof deltas, 1, true);
    uint16_t sums[GRID] = {0};
    for (size_t at = 0; at < sizeof deltas; at += GRID) {
        for (unsigned k = 0; k < GRID; k++) {
            sums[k] += deltas[at + k];
        }
    }
    for (unsigned width = HFL_WIDTH_MAX; width >= least_width;
         width = width == HFL_WIDTH_MAX ? 4 : width - 1) {
        uint32_t noise[HFL_WIDTH_MAX] = {0};
        for (unsigned k = 0; k < GRID; k++) {
            noise[k % width] += sums[k];
        }
        if (stride % width != 0 || stride / width > CHANNELS_MAX || (width == 8 && !differs(noise, 8, 4)) ||
            (width == 3 && !differs(noise, 3, 1))) {
            continue;
        }
        const edge rise = steepest_edge(noise, width, false);
        const edge fall = steepest_edge(noise, width, true);
        try_shape(self, (hfl_shape){width, stride / width, rise.phase, .order = 1});
        if (width > 1 && fall.height >= rise.height - rise.height / FALL_SHARE && differs(noise, width, 1)) {
            try_shape(self, (hfl_shape){width, stride / width, fall.phase, .big_endian = true, .order = 1});
        }
        /* The channels of stereo sound can be as near to each other as to their own samples before. */
        if (width == stride && (width == 2 || width == 3)) {
            try_shape(self, (hfl_shape){width, 2, rise.phase, .order = 1});
        }
    }
}

static void try_decimals(search *self, unsigned stride) {
    hfl_shape shape =
        hfl_detect_decimals(&self->look->kernels->filter, self->window.bytes, self->window.size);
    for (; shape.width > 0 && shape.order <= 1; shape.order++) {
        try_shape(self, shape);
    }
    if (shape.width > 0 && stride > shape.width && stride % shape.width == 0) {
        shape.order = 1;
        shape.channels = stride / shape.width;
        try_shape(self, shape);
    }
}

hfl_shape hfl_detect_shape(const hfl_look *look) {
    search self = {look, window_of(&look->stream), hfl_planes(0), SIZE_MAX};
    if (self.window.size < WINDOW_MIN ||
        hfl_is_text(self.window.bytes, self.window.size, HFL_PROSE_LETTERS)) {
        return self.best;
    }
    self.bytes = hfl_scale(look->weight, hfl_bits_of(look->kernels, self.window.bytes, self.window.size),
                           8 * self.window.size);
    const unsigned stride = find_stride(look, &self.window, true);
    if (stride == 0 && self.bytes > look->weight - look->weight / NOISE_SHARE) {
        return self.best;
    }
    if (stride != 0) {
        try_deltas(&self, stride, 1);
    }
    /* In a count that rises in even steps, some bytes repeat at a multiple of the true stride. */
    for (unsigned width = HFL_WIDTH_MAX; width >= 4; width /= 2) {
        if (stride > HFL_WIDTH_MAX && stride % width == 0 &&
            (width == HFL_WIDTH_MAX || self.bytes < look->weight / EVEN_SHARE)) {
            try_deltas(&self, width, width);
        }
    }
    try_planes(&self);
    if (self.best.width > 0) {
        try_decimals(&self, stride);
    }
    return self.best;
}
