#include "model/plan/probe.h"

#include <limits.h>

#include "model/plan/decimals.h"

enum {
    TEXT_TEST_SIZE = 192,
    TEXT_ALPHABET_MIN = 22,
    PHASE_TEST_SIZE = 21 * HFL_PROBE_GRID,
    NOISE_BITS = HFL_PROBE_SIZE * 63 / 8
};

typedef struct {
    hfl_guess guess;
    size_t cost;
} candidate;

static void keep_cheaper(candidate *best, candidate other) {
    if (other.cost < best->cost) {
        *best = other;
    }
}

/* Words or lines, no other control characters, and too many letters to pack. Most input is such text and no
 * filter suits it, so this test is all that it pays for. */
bool hfl_probe_is_text(const uint8_t *probe) {
    uint8_t seen[HFL_SYMBOLS] = {0};
    for (size_t i = 0; i < TEXT_TEST_SIZE; i++) {
        seen[probe[i]] = 1;
    }
    uint8_t controls = 0;
    uint8_t others = 0;
    for (unsigned byte = 0; byte < ' '; byte++) {
        controls += seen[byte];
    }
    for (unsigned byte = ' '; byte < HFL_SYMBOLS; byte++) {
        others += seen[byte];
    }
    return controls == seen['\t'] + seen['\n'] + seen['\r'] && (seen[' '] | seen['\n']) != 0 &&
           others >= TEXT_ALPHABET_MIN;
}

static candidate try_guess(hfl_gauge *gauge, const uint8_t *probe, hfl_guess guess) {
    return (candidate){guess, hfl_probe_cost(gauge, probe, &guess)};
}

typedef struct {
    unsigned phase;
    int height;
} edge;

/* Within a little-endian value each byte is calmer than the one before, so a value starts where noise rises
 * most. A big-endian value starts where it falls most. */
static edge steepest_edge(const size_t noise[], unsigned width, bool big_endian) {
    edge steepest = {0, INT_MIN};
    for (unsigned k = 0; k < width; k++) {
        const int rise = (int)noise[k] - (int)noise[(k + width - 1) % width];
        const int height = big_endian ? -rise : rise;
        steepest = height > steepest.height ? (edge){k, height} : steepest;
    }
    return steepest;
}

/* The histograms of eight planes add up to those of four, and those to the histograms of two. */
static candidate search_planes(hfl_gauge *gauge, const uint8_t *probe) {
    hfl_sampler *sampler = gauge->sampler;
    hfl_sample_probe(sampler, probe, &(hfl_guess){hfl_planes(HFL_WIDTH_MAX), 0});
    candidate best = {.cost = SIZE_MAX};
    for (unsigned width = HFL_WIDTH_MAX; width >= 2; width /= 2) {
        size_t bits[HFL_WIDTH_MAX];
        size_t total = 0;
        for (unsigned k = 0; k < width; k++) {
            bits[k] = width == HFL_WIDTH_MAX ? sampler->bits[k]
                                             : hfl_estimate_bits(sampler->kernels, sampler->counts[k]);
            total += bits[k];
        }
        const hfl_guess guess = {hfl_planes(width), steepest_edge(bits, width, false).phase};
        keep_cheaper(&best, (candidate){guess, hfl_charge_for_planes(total, width)});
        if (width > 2) {
            hfl_fold_planes(sampler, width);
        }
    }
    return best;
}

/* The rotation gains floats little more than the error of an estimate. It gets the benefit of the doubt where
 * signs vary, since it would cost integers of that sort a whole bit. */
static candidate prefer_float(hfl_gauge *gauge, const uint8_t *probe, candidate planes) {
    hfl_guess guess = planes.guess;
    guess.filter.rotated = true;
    candidate rotated = try_guess(gauge, probe, guess);
    const size_t bar = hfl_read_probe(gauge, probe, &guess)->signs_vary ? planes.cost + planes.cost / 256
                                                                        : planes.cost - planes.cost / 96;
    /* The calmest byte is the same either way: it ends a little-endian value, and starts a big-endian one. */
    guess.filter.big_endian = true;
    guess.phase = (guess.phase + guess.filter.width - 1) % guess.filter.width;
    keep_cheaper(&rotated, try_guess(gauge, probe, guess));
    return rotated.cost < bar ? rotated : planes;
}

/* The usual strides are 1, 2 or 4 bytes for each of up to 32 channels. */
static unsigned usual_stride_after(unsigned stride) {
    return stride + (stride < HFL_STRIDE_MAX / 4 ? 1 : stride < HFL_STRIDE_MAX / 2 ? 2 : 4);
}

/* The distance at which bytes are most alike; 0 if none stands out. A multiple of the true stride does nearly
 * as well, so a longer one has to be clearly better. */
static unsigned find_stride(const hfl_filter_kernels *kernels, const uint8_t *probe, bool only_usual) {
    unsigned stride = 1;
    unsigned least = kernels->roughness(probe, 1);
    unsigned most = least;
    for (unsigned lag = 2; lag <= HFL_STRIDE_MAX; lag = only_usual ? usual_stride_after(lag) : lag + 1) {
        const unsigned roughness = kernels->roughness(probe, lag);
        if (roughness < least - least / 32) {
            stride = lag;
            least = roughness;
        }
        most = roughness > most ? roughness : most;
    }
    return least < most - most / 8 ? stride : 0;
}

unsigned hfl_probe_record_size(const hfl_sampler *sampler, const uint8_t *probe) {
    return hfl_probe_is_text(probe) ? 0 : find_stride(&sampler->kernels->filter, probe, false);
}

/* Whether `noise` differs enough between bytes `distance` apart for them to be different bytes of a value. */
static bool differs(const size_t noise[], unsigned width, unsigned distance) {
    size_t total = 0;
    size_t difference = 0;
    for (unsigned k = 0; k < width; k++) {
        const size_t other = noise[(k + distance) % width];
        total += noise[k];
        difference += hfl_max(noise[k], other) - hfl_min(noise[k], other);
    }
    return 3 * difference > total;
}

/* `columns` is the noise of each place on the probes' grid. The rarer shapes are tried only if it hints at
 * them. */
static void try_deltas(hfl_gauge *gauge, const uint8_t *probe, const size_t columns[], unsigned width,
                       unsigned channels, candidate *best) {
    size_t noise[HFL_WIDTH_MAX] = {0};
    for (unsigned k = 0; k < HFL_PROBE_GRID; k++) {
        noise[k % width] += columns[k];
    }
    if ((width == 8 && !differs(noise, 8, 4)) || (width == 3 && !differs(noise, 3, 1))) {
        return;
    }
    const edge rise = steepest_edge(noise, width, false);
    const edge fall = steepest_edge(noise, width, true);
    hfl_guess guess = {hfl_deltas(width, channels, 1), rise.phase};
    keep_cheaper(best, try_guess(gauge, probe, guess));
    if (width > 1 && 4 * fall.height >= 3 * rise.height && differs(noise, width, 1)) {
        guess.filter.big_endian = true;
        guess.phase = fall.phase;
        keep_cheaper(best, try_guess(gauge, probe, guess));
    }
}

static void measure_noise(const hfl_filter_kernels *kernels, const uint8_t *probe, unsigned stride,
                          size_t columns[HFL_PROBE_GRID]) {
    uint8_t deltas[PHASE_TEST_SIZE];
    kernels->subtract(deltas, probe, probe - stride, sizeof deltas, 1, true);
    uint16_t sums[HFL_PROBE_GRID] = {0};
    for (size_t at = 0; at < sizeof deltas; at += HFL_PROBE_GRID) {
        for (unsigned k = 0; k < HFL_PROBE_GRID; k++) {
            sums[k] += deltas[at + k];
        }
    }
    for (unsigned k = 0; k < HFL_PROBE_GRID; k++) {
        columns[k] = sums[k];
    }
}

/* Tries each width that divides the stride. The deltas of single bytes show where values start. */
static void search_deltas(hfl_gauge *gauge, const uint8_t *probe, unsigned stride, candidate *best) {
    static const uint8_t widths[] = {8, 4, 3, 2, 1};
    size_t columns[HFL_PROBE_GRID];
    measure_noise(&gauge->sampler->kernels->filter, probe, stride, columns);
    for (size_t i = 0; i < sizeof widths; i++) {
        if (stride % widths[i] == 0 && stride / widths[i] <= HFL_BASIC_CHANNELS_MAX) {
            try_deltas(gauge, probe, columns, widths[i], stride / widths[i], best);
        }
    }
    /* The channels of stereo sound can be as near to each other as to their own samples before. */
    hfl_guess stereo = best->guess;
    if (stereo.filter.order == 1 && stereo.filter.channels == 1 && (stride == 2 || stride == 3)) {
        stereo.filter.channels = 2;
        keep_cheaper(best, try_guess(gauge, probe, stereo));
    }
    /* In a count that rises in even steps, some bytes repeat at a multiple of the true stride. */
    if (stride > 8 && stride % 8 == 0) {
        measure_noise(&gauge->sampler->kernels->filter, probe, 8, columns);
        try_deltas(gauge, probe, columns, 8, 1, best);
    }
}

/* Decimals are worth their arithmetic only where they save an eighth. */
static void search_decimals(hfl_gauge *gauge, const uint8_t *probe, unsigned stride, candidate *best) {
    hfl_guess guess;
    if (!hfl_probe_decimals(&gauge->sampler->kernels->filter, probe, &guess)) {
        return;
    }
    candidate decimals = try_guess(gauge, probe, guess);
    guess.filter.order = 1;
    keep_cheaper(&decimals, try_guess(gauge, probe, guess));
    if (stride > guess.filter.width && stride % guess.filter.width == 0) {
        guess.filter.channels = stride / guess.filter.width;
        keep_cheaper(&decimals, try_guess(gauge, probe, guess));
    }
    if (decimals.cost + decimals.cost / 8 < best->cost) {
        *best = decimals;
    }
}

hfl_guess hfl_probe_search(hfl_gauge *gauge, const uint8_t *probe) {
    const hfl_guess plain = {hfl_filter_of_kind(HFL_FILTER_NONE), 0};
    const hfl_guess packed = {hfl_filter_of_kind(HFL_FILTER_PAIRS), 0};
    if (hfl_probe_is_text(probe)) {
        return plain;
    }
    candidate best = try_guess(gauge, probe, plain);
    keep_cheaper(&best, try_guess(gauge, probe, packed));
    keep_cheaper(&best, try_guess(gauge, probe, (hfl_guess){hfl_filter_of_kind(HFL_FILTER_SEQUENCE), 0}));
    if (best.guess.filter.kind == HFL_FILTER_SEQUENCE || best.cost <= hfl_charge_for_planes(0, 1)) {
        return best.guess;
    }

    const unsigned stride = find_stride(&gauge->sampler->kernels->filter, probe, true);
    if (stride != 0) {
        search_deltas(gauge, probe, stride, &best);
    } else if (best.cost > NOISE_BITS) {
        return best.guess;
    }
    const candidate planes = search_planes(gauge, probe);
    if (planes.cost < best.cost + best.cost / 64) {
        keep_cheaper(&best, prefer_float(gauge, probe, planes));
    }
    if (best.guess.filter.kind == HFL_FILTER_VALUES) {
        search_decimals(gauge, probe, stride, &best);
    }
    return best.guess;
}
