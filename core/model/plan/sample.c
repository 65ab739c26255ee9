#include "model/plan/sample.h"

enum {
    STRIPS = 64,
    STRIP_VALUES = 32,
    /* Under columns each stream gets one byte from a record, so strips are longer, up to this many bytes.
     * Short records get such strips in any layout, so that the layouts are judged on the same bytes. */
    STRIP_SIZE_MAX = 512
};

void hfl_sampler_in(hfl_sampler *sampler, hfl_arena *arena, const hfl_kernels *kernels) {
    const hfl_tiles tiles = hfl_tiles_in(arena, &kernels->filter);
    const size_t size = hfl_min(2 * hfl_arena_fit(arena, HFL_SAMPLE_BUFFER_SIZE), HFL_SAMPLE_BUFFER_SIZE);
    uint8_t *bytes = hfl_arena_take(arena, size);
    uint8_t *streams = hfl_arena_take(arena, size);
    if (arena->base != NULL) {
        sampler->kernels = kernels;
        sampler->tiles = tiles;
        sampler->bytes = bytes;
        sampler->streams = streams;
    }
}

size_t hfl_spread(size_t index, size_t parts, size_t length, size_t size) {
    const size_t share = size / parts;
    const uint64_t fraction = (uint32_t)((index + 1) * (index + 1)) * UINT32_C(0x9E3779B9);
    return index * share + (size_t)(fraction * (share - length + 1) >> 32);
}

void hfl_sample_bytes(hfl_sampler *sampler, const uint8_t *bytes, size_t size) {
    sampler->count = hfl_min(size, (size_t)STRIPS * STRIP_VALUES);
    if (size == sampler->count) {
        memcpy(sampler->bytes, bytes, size);
    }
    for (size_t strip = 0; size > sampler->count && strip < STRIPS; strip++) {
        memcpy(sampler->bytes + strip * STRIP_VALUES, bytes + hfl_spread(strip, STRIPS, STRIP_VALUES, size),
               STRIP_VALUES);
    }
    sampler->kernels->entropy.histogram(sampler->counts[0], sampler->bytes, sampler->count);
}

static size_t records_in_a_strip(const hfl_filter *filter) {
    return filter->layout == HFL_LAYOUT_COLUMNS || filter->channels <= HFL_COLOURS_MAX
               ? hfl_min(STRIP_SIZE_MAX / hfl_filter_stride(filter), STRIP_VALUES)
               : hfl_divide_up(STRIP_VALUES, filter->channels);
}

/* Returns the number of values. */
static size_t take_strips(hfl_sampler *sampler, const hfl_values *values, const uint8_t *src) {
    const hfl_filter *filter = values->filter;
    const unsigned width = hfl_widened(filter->width);
    const size_t records = records_in_a_strip(filter);
    const size_t length = records * filter->channels;
    if (values->count <= STRIPS * length) {
        const size_t step = hfl_values_in_a_tile(filter);
        for (size_t first = 0; first < values->count; first += step) {
            hfl_take_residuals(&sampler->tiles, values, sampler->bytes + first * width, src, first,
                               hfl_min(values->count - first, step));
        }
        return values->count;
    }
    const size_t all_records = values->count / filter->channels;
    for (size_t strip = 0; strip < STRIPS; strip++) {
        hfl_take_residuals(&sampler->tiles, values, sampler->bytes + strip * length * width, src,
                           hfl_spread(strip, STRIPS, records, all_records) * filter->channels, length);
    }
    return STRIPS * length;
}

size_t hfl_sample_values(hfl_sampler *sampler, const hfl_values *values, const uint8_t *src) {
    const hfl_kernels *kernels = sampler->kernels;
    const size_t count = take_strips(sampler, values, src);
    const size_t stream_count = hfl_filter_streams(values->filter);
    sampler->count = count * values->filter->width / stream_count;
    uint8_t *streams[HFL_STRIDE_MAX];
    for (size_t k = 0; k < stream_count; k++) {
        streams[k] = stream_count > 1 ? sampler->streams + k * sampler->count : sampler->bytes;
    }
    if (stream_count > 1) {
        hfl_deal_residuals(&kernels->filter, values->filter, streams,
                           sampler->streams + stream_count * sampler->count, sampler->bytes, 0, count);
    }
    size_t bits = 0;
    for (size_t k = 0; k < stream_count; k++) {
        uint32_t *counts = sampler->counts[k % HFL_WIDTH_MAX];
        kernels->entropy.histogram(counts, streams[k], sampler->count);
        sampler->bits[k] = (uint32_t)hfl_estimate_bits(kernels, counts);
        bits += sampler->bits[k];
    }
    return bits;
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

size_t hfl_bits_in_pieces(const hfl_kernels *kernels, const uint8_t *bytes, size_t size, size_t pieces) {
    const size_t step = hfl_divide_up(size, pieces);
    size_t bits = 0;
    for (size_t at = 0; at < size; at += step) {
        uint32_t counts[HFL_SYMBOLS];
        kernels->entropy.histogram(counts, bytes + at, hfl_min(step, size - at));
        bits += hfl_estimate_bits(kernels, counts);
    }
    return bits;
}
