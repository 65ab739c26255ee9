#include "model/probe.h"

#include "base/compiler.h"
#include "kernels/cost.h"
#include "model/packing.h"

enum {
    TEXT_TEST_SIZE = 192,
    TEXT_ALPHABET_MIN = 22,
    PHASE_TEST_SIZE = 512,
    /* With more entropy than this a byte, too many would be escapes. */
    PACKED_BITS_MAX = 5,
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
static bool is_text(const uint8_t *probe) {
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

/* What a Huffman code wastes on a byte that is most of the probe: one bit a byte goes to telling it from the
 * others, whatever the entropy of that. */
static size_t floor_waste(const hfl_ranking *ranking) {
    const uint32_t total = (uint32_t)ranking->total;
    const uint32_t others = (uint32_t)ranking->sparse_escapes;
    if (2 * others >= total) {
        return 0;
    }
    const uint32_t entropy = total * hfl_log2_fixed(total) - others * hfl_log2_fixed(others) -
                             (total - others) * hfl_log2_fixed(total - others);
    return total - hfl_min(entropy >> HFL_LOG2_SHIFT, total);
}

typedef struct {
    size_t plain;
    size_t packed;
} byte_costs;

/* Packing is faster than plain coding where escapes are few, and slower where they are many. */
static byte_costs cost_bytes(hfl_sampler *sampler, const uint8_t *probe) {
    hfl_sample(sampler, HFL_NO_FILTER, probe, HFL_PROBE_SIZE);
    const size_t bits = hfl_sample_bits(sampler, 1);
    byte_costs costs = {.plain = bits, .packed = bits + bits / 8};
    if (bits > (size_t)PACKED_BITS_MAX * HFL_PROBE_SIZE) {
        return costs;
    }
    const hfl_ranking ranking = hfl_rank_bytes(sampler->counts[0]);
    costs.plain += floor_waste(&ranking);
    if (16 * ranking.pair_escapes <= ranking.total) {
        costs.packed = bits - bits / 32;
    } else if (hfl_choose_packing(&ranking, HFL_FILTERED_SIZE_MAX) != HFL_FILTER_NONE) {
        costs.packed = bits;
    }
    return costs;
}

/* Planes have to gain 3%, and a little more the more there are. */
static size_t charge_for_planes(size_t bits, unsigned width) {
    return bits + bits / 32 + 40 * (size_t)width;
}

static void sample_probe(hfl_sampler *sampler, const uint8_t *probe, hfl_guess guess) {
    hfl_sample(sampler, guess.filter, probe + guess.phase, HFL_PROBE_SIZE / guess.filter.width);
}

hfl_profile hfl_probe_profile(hfl_sampler *sampler, const uint8_t *probe, hfl_guess guess) {
    hfl_profile profile = {{0}};
    sample_probe(sampler, probe, guess);
    for (unsigned k = 0; k < guess.filter.width; k++) {
        profile.bits[k] = hfl_estimate_bits(sampler->kernels, sampler->counts[k]);
    }
    return profile;
}

/* Within half a bit a byte. */
bool hfl_profiles_alike(const hfl_profile *a, const hfl_profile *b) {
    size_t distance = 0;
    for (unsigned k = 0; k < HFL_PLANES_MAX; k++) {
        distance += hfl_max(a->bits[k], b->bits[k]) - hfl_min(a->bits[k], b->bits[k]);
    }
    return distance <= HFL_PROBE_SIZE / 2;
}

/* A lowest plane that is calmer than the highest shows that the values start elsewhere. That costs little
 * entropy, but it has to end a region: each plane is stored or packed as a whole. */
static size_t cost_planes(hfl_sampler *sampler, const uint8_t *probe, hfl_guess guess) {
    const hfl_profile profile = hfl_probe_profile(sampler, probe, guess);
    const unsigned width = guess.filter.width;
    size_t bits = 0;
    for (unsigned k = 0; k < width; k++) {
        bits += profile.bits[k];
    }
    const size_t disorder = profile.bits[width - 1] - hfl_min(profile.bits[0], profile.bits[width - 1]);
    return charge_for_planes(bits, width) + disorder / 2;
}

size_t hfl_probe_cost(hfl_sampler *sampler, const uint8_t *probe, hfl_guess guess) {
    if (hfl_filter_has_planes(guess.filter)) {
        return cost_planes(sampler, probe, guess);
    }
    const byte_costs costs = cost_bytes(sampler, probe);
    return guess.filter.kind == HFL_FILTER_NONE ? costs.plain : costs.packed;
}

static candidate try_guess(hfl_sampler *sampler, const uint8_t *probe, hfl_guess guess) {
    return (candidate){guess, hfl_probe_cost(sampler, probe, guess)};
}

/* Within a value each byte is calmer than the one before, so a value starts where noise rises most. */
static unsigned steepest_rise(const size_t noise[], unsigned width) {
    unsigned phase = 0;
    for (unsigned k = 1; k < width; k++) {
        if (noise[k] + noise[(phase + width - 1) % width] > noise[phase] + noise[k - 1]) {
            phase = k;
        }
    }
    return phase;
}

/* The histograms of eight planes add up to those of four, and those to the histograms of two. */
static candidate search_planes(hfl_sampler *sampler, const uint8_t *probe) {
    sample_probe(sampler, probe, (hfl_guess){{HFL_FILTER_PLANES, HFL_PLANES_MAX, 0}, 0});
    candidate best = {.cost = SIZE_MAX};
    for (unsigned width = HFL_PLANES_MAX; width >= 2; width /= 2) {
        size_t bits[HFL_PLANES_MAX];
        size_t total = 0;
        for (unsigned k = 0; k < width; k++) {
            bits[k] = hfl_estimate_bits(sampler->kernels, sampler->counts[k]);
            total += bits[k];
        }
        const hfl_guess guess = {{HFL_FILTER_PLANES, width, 0}, steepest_rise(bits, width)};
        keep_cheaper(&best, (candidate){guess, charge_for_planes(total, width)});
        for (unsigned k = 0; k < width / 2; k++) {
            for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
                sampler->counts[k][symbol] += sampler->counts[k + width / 2][symbol];
            }
        }
    }
    return best;
}

/* Of the latest sample, which was rotated: a sign is the lowest bit of plane 0. */
static bool signs_vary(const hfl_sampler *sampler) {
    size_t negative = 0;
    for (unsigned symbol = 1; symbol < HFL_SYMBOLS; symbol += 2) {
        negative += sampler->counts[0][symbol];
    }
    return 8 * hfl_min(negative, sampler->count - negative) >= sampler->count;
}

/* The rotation gains floats little more than the error of an estimate. It gets the benefit of the doubt where
 * signs vary, since it would cost integers of that sort a whole bit. */
static candidate prefer_float(hfl_sampler *sampler, const uint8_t *probe, candidate planes) {
    hfl_guess guess = planes.guess;
    guess.filter.kind = HFL_FILTER_FLOAT;
    const candidate rotated = try_guess(sampler, probe, guess);
    const size_t error = planes.cost / 256;
    return rotated.cost < (signs_vary(sampler) ? planes.cost + error : planes.cost - error) ? rotated
                                                                                            : planes;
}

/* The strides are 1, 2 or 4 bytes for each of up to HFL_CHANNELS_MAX channels. */
static unsigned stride_after(unsigned stride) {
    return stride + (stride < HFL_CHANNELS_MAX ? 1 : stride < 2 * HFL_CHANNELS_MAX ? 2 : 4);
}

/* The distance at which bytes are most alike, among the strides that a delta can have; 0 if none stands
 * out. A multiple of the true stride does nearly as well, so a longer one has to be clearly better. */
static unsigned find_stride(const hfl_filter_kernels *kernels, const uint8_t *probe) {
    unsigned stride = 1;
    unsigned least = kernels->roughness(probe, 1);
    unsigned most = least;
    for (unsigned lag = 2; lag <= HFL_STRIDE_MAX; lag = stride_after(lag)) {
        const unsigned roughness = kernels->roughness(probe, lag);
        if (roughness < least - least / 32) {
            stride = lag;
            least = roughness;
        }
        most = roughness > most ? roughness : most;
    }
    return least < most - most / 8 ? stride : 0;
}

/* Tries each width that divides the stride. The deltas of single bytes show where values start. */
static void search_deltas(hfl_sampler *sampler, const uint8_t *probe, unsigned stride, candidate *best) {
    uint8_t deltas[PHASE_TEST_SIZE];
    sampler->kernels->filter.take_deltas(deltas, probe, sizeof deltas, 1, stride);
    size_t noise[4] = {0};
    for (size_t at = 0; at < sizeof deltas; at += 4) {
        HFL_UNROLL
        for (unsigned k = 0; k < 4; k++) {
            noise[k] += deltas[at + k];
        }
    }
    for (unsigned width = 4; width >= 1; width /= 2) {
        if (stride % width == 0 && stride / width <= HFL_CHANNELS_MAX) {
            const hfl_guess guess = {{HFL_FILTER_DELTA, width, stride / width}, steepest_rise(noise, width)};
            keep_cheaper(best, try_guess(sampler, probe, guess));
        }
        for (unsigned k = 0; k < width / 2; k++) {
            noise[k] += noise[k + width / 2];
        }
    }
}

hfl_guess hfl_probe_search(hfl_sampler *sampler, const uint8_t *probe) {
    const hfl_guess plain = {HFL_NO_FILTER, 0};
    const hfl_guess packed = {{HFL_FILTER_PAIRS, 1, 0}, 0};
    if (is_text(probe)) {
        return plain;
    }
    const byte_costs costs = cost_bytes(sampler, probe);
    candidate best = {plain, costs.plain};
    keep_cheaper(&best, (candidate){packed, costs.packed});
    if (best.cost <= charge_for_planes(0, 1)) {
        return best.guess;
    }

    const unsigned stride = find_stride(&sampler->kernels->filter, probe);
    if (stride != 0) {
        search_deltas(sampler, probe, stride, &best);
    } else if (best.cost > NOISE_BITS) {
        return best.guess;
    }
    const candidate planes = search_planes(sampler, probe);
    if (planes.cost < best.cost + best.cost / 64) {
        keep_cheaper(&best, prefer_float(sampler, probe, planes));
    }
    return best.guess;
}
