#include "model/plan/gauge.h"

#include "model/plan/ranking.h"

enum {
    /* With more entropy than this a byte, too many would be escapes. */
    PACKED_BITS_MAX = 5
};

/* Packing is faster than plain coding where escapes are few, and slower where they are many. */
static void read_bytes(hfl_sampler *sampler, hfl_reading *reading) {
    hfl_sample_probe(sampler, reading->probe, &(hfl_guess){hfl_planes(1), 0});
    const uint32_t bits = reading->bits[0] = sampler->bits[0];
    if (hfl_is_sequence(sampler->counts[0], HFL_PROBE_SIZE)) {
        reading->plain_cost = bits + bits / 8;
        reading->packed_cost = bits;
        reading->cost = bits - bits / 8;
        return;
    }
    reading->plain_cost = bits;
    reading->packed_cost = bits + bits / 8;
    reading->cost = bits + bits / 8 + HFL_PROBE_SIZE / 2;
    if (bits > PACKED_BITS_MAX * HFL_PROBE_SIZE || !hfl_may_pack(sampler->counts[0], HFL_PROBE_SIZE)) {
        return;
    }
    const hfl_ranking ranking = hfl_rank_bytes(sampler->counts[0]);
    reading->plain_cost += (uint32_t)hfl_floor_waste(&ranking);
    if (16 * ranking.pair_escapes <= ranking.total) {
        reading->packed_cost = bits - bits / 32;
    } else if (hfl_choose_packing(&ranking, HFL_FILTERED_SIZE_MAX) != HFL_FILTER_NONE) {
        reading->packed_cost = bits;
    }
}

/* Planes have to gain 3%, and a little more the more there are. A pixel passes for a value of three bytes,
 * but is better off as three. */
size_t hfl_charge_for_planes(size_t bits, unsigned width) {
    return bits + bits / (width == 3 ? 12 : 32) + 40 * (size_t)width;
}

size_t hfl_sample_probe(hfl_sampler *sampler, const uint8_t *probe, const hfl_guess *guess) {
    const hfl_values values = {&guess->filter, HFL_PROBE_SIZE / guess->filter.width, true};
    return hfl_sample_values(sampler, &values, probe + guess->phase);
}

/* Of the latest sample, which was rotated: a sign is the lowest bit of plane 0. */
static bool signs_vary(const hfl_sampler *sampler) {
    size_t negative = 0;
    for (unsigned symbol = 1; symbol < HFL_SYMBOLS; symbol += 2) {
        negative += sampler->counts[0][symbol];
    }
    return 8 * hfl_min(negative, sampler->count - negative) >= sampler->count;
}

/* A lower plane that is calmer than the highest shows that the values start elsewhere. That costs little
 * entropy, but it has to end a region: each plane is stored or packed as a whole. */
static void read_values(hfl_sampler *sampler, hfl_reading *reading) {
    const hfl_filter *filter = &reading->guess.filter;
    const size_t bits = hfl_sample_probe(sampler, reading->probe, &reading->guess);
    memcpy(reading->bits, sampler->bits, filter->width * sizeof *reading->bits);
    const size_t highest = reading->bits[filter->width - 1];
    size_t calmest = hfl_min(reading->bits[0], highest);
    for (unsigned k = 1; k < filter->width && filter->order == 0 && !filter->decimal; k++) {
        calmest = reading->bits[k] > sampler->count ? hfl_min(reading->bits[k], calmest) : calmest;
    }
    /* In doubt, values are little-endian, and have few channels: a steady tone passes for many. */
    const size_t doubts = (filter->big_endian ? 2 : 0) + filter->channels - 1;
    reading->cost = (uint32_t)(hfl_charge_for_planes(bits, filter->width) + (highest - calmest) / 2 +
                               bits * doubts / 512);
    reading->signs_vary = filter->rotated && signs_vary(sampler);
}

const hfl_reading *hfl_read_probe(hfl_gauge *gauge, const uint8_t *probe, const hfl_guess *guess) {
    const bool has_values = guess->filter.kind == HFL_FILTER_VALUES;
    const hfl_guess key = has_values ? *guess : (hfl_guess){hfl_filter_of_kind(HFL_FILTER_NONE), 0};
    for (size_t i = 0; i < hfl_min(gauge->count, HFL_READINGS); i++) {
        if (gauge->readings[i].probe == probe && hfl_guesses_equal(&gauge->readings[i].guess, &key)) {
            return &gauge->readings[i];
        }
    }
    hfl_reading *reading = &gauge->readings[gauge->count++ % HFL_READINGS];
    *reading = (hfl_reading){.probe = probe, .guess = key};
    (has_values ? read_values : read_bytes)(gauge->sampler, reading);
    return reading;
}

size_t hfl_probe_cost(hfl_gauge *gauge, const uint8_t *probe, const hfl_guess *guess) {
    const hfl_reading *reading = hfl_read_probe(gauge, probe, guess);
    const hfl_filter_kind kind = guess->filter.kind;
    return kind == HFL_FILTER_NONE    ? reading->plain_cost
           : kind == HFL_FILTER_PAIRS ? reading->packed_cost
                                      : reading->cost;
}

hfl_profile hfl_probe_profile(hfl_gauge *gauge, const uint8_t *probe, const hfl_guess *guess) {
    static const uint8_t lags[HFL_PROFILE_LAGS] = {1, 2, 3, 4, HFL_PROBE_GRID};
    const hfl_reading *reading = hfl_read_probe(gauge, probe, guess);
    hfl_profile profile;
    for (unsigned k = 0; k < HFL_WIDTH_MAX; k++) {
        profile.bits[k] = reading->bits[k];
    }
    for (unsigned k = 0; k < HFL_PROFILE_LAGS; k++) {
        profile.bits[HFL_WIDTH_MAX + k] = gauge->sampler->kernels->filter.roughness(probe, lags[k]) / 24;
    }
    return profile;
}

size_t hfl_profile_distance(const hfl_profile *a, const hfl_profile *b) {
    size_t distance = 0;
    for (unsigned k = 0; k < HFL_WIDTH_MAX + HFL_PROFILE_LAGS; k++) {
        distance += hfl_max(a->bits[k], b->bits[k]) - hfl_min(a->bits[k], b->bits[k]);
    }
    return distance;
}
