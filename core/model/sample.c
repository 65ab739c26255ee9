#include "model/sample.h"

enum {
    STRIP_VALUES = 32,
    STRIPS = HFL_SAMPLE_VALUES / STRIP_VALUES
};

/* Each strip lies in its own share of the values, at a place that follows no period of the data. */
static void take_strips(hfl_sampler *sampler, hfl_filter filter, const uint8_t *values, size_t count) {
    const size_t share = count / STRIPS;
    const size_t strip_size = (size_t)STRIP_VALUES * filter.width;
    for (uint32_t strip = 0; strip < STRIPS; strip++) {
        const uint64_t fraction = strip * strip * UINT32_C(0x9E3779B9);
        const size_t first = strip * share + (size_t)(fraction * (share - STRIP_VALUES + 1) >> 32);
        hfl_transform(&sampler->kernels->filter, filter, sampler->values + strip * strip_size,
                      values + first * filter.width, strip_size);
    }
}

void hfl_sample(hfl_sampler *sampler, hfl_filter filter, const uint8_t *values, size_t count) {
    const hfl_kernels *kernels = sampler->kernels;
    sampler->count = hfl_min(count, HFL_SAMPLE_VALUES);
    if (count > HFL_SAMPLE_VALUES) {
        take_strips(sampler, filter, values, count);
    } else {
        hfl_transform(&kernels->filter, filter, sampler->values, values, count * filter.width);
    }
    uint8_t *planes[HFL_PLANES_MAX] = {sampler->values};
    if (filter.width > 1) {
        for (unsigned k = 0; k < filter.width; k++) {
            planes[k] = sampler->planes[k];
        }
        kernels->filter.split_planes(planes, sampler->values, sampler->count, filter.width);
    }
    for (unsigned k = 0; k < filter.width; k++) {
        kernels->entropy.histogram(sampler->counts[k], planes[k], sampler->count);
    }
}

/* A small sample looks more skewed than its source, which would favour filters with many planes. It falls
 * short by 0.72 bits for each byte value after the first (the Miller-Madow correction), and by about 0.9
 * more for each that it saw only once. */
size_t hfl_estimate_bits(const hfl_kernels *kernels, const uint32_t counts[HFL_SYMBOLS]) {
    uint32_t seen = 0;
    uint32_t seen_once = 0;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        seen += counts[symbol] != 0;
        seen_once += counts[symbol] == 1;
    }
    return (size_t)(kernels->entropy.entropy_cost(counts) >> HFL_COST_SHIFT) +
           (72 * (seen - 1) + 90 * seen_once) / 100;
}

size_t hfl_sample_bits(const hfl_sampler *sampler, unsigned width) {
    size_t bits = 0;
    for (unsigned k = 0; k < width; k++) {
        bits += hfl_estimate_bits(sampler->kernels, sampler->counts[k]);
    }
    return bits;
}

size_t hfl_sample_bits_in_pieces(const hfl_sampler *sampler, size_t pieces) {
    const size_t step = hfl_divide_up(sampler->count, pieces);
    size_t bits = 0;
    for (size_t at = 0; at < sampler->count; at += step) {
        uint32_t counts[HFL_SYMBOLS];
        sampler->kernels->entropy.histogram(counts, sampler->values + at, hfl_min(step, sampler->count - at));
        bits += hfl_estimate_bits(sampler->kernels, counts);
    }
    return bits;
}

hfl_ranking hfl_rank_bytes(const uint32_t counts[HFL_SYMBOLS]) {
    hfl_ranking ranking = {0};
    size_t ranked = 0;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        const uint32_t count = counts[symbol];
        ranking.total += count;
        if (ranked == HFL_NIBBLES && count <= counts[ranking.commonest[HFL_NIBBLES - 1]]) {
            continue;
        }
        ranked = hfl_min(ranked + 1, HFL_NIBBLES);
        size_t rank = ranked - 1;
        for (; rank > 0 && counts[ranking.commonest[rank - 1]] < count; rank--) {
            ranking.commonest[rank] = ranking.commonest[rank - 1];
        }
        ranking.commonest[rank] = (uint8_t)symbol;
    }
    ranking.sparse_escapes = ranking.total - counts[ranking.commonest[0]];
    ranking.pair_escapes = ranking.total;
    for (size_t rank = 0; rank < HFL_ESCAPE_NIBBLE; rank++) {
        ranking.pair_escapes -= counts[ranking.commonest[rank]];
    }
    return ranking;
}
