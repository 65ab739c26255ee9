#include "model/plan/sample.h"

#include "base/compiler.h"

enum {
    STRIPS = 64,
    STRIP_VALUES = 32,
    /* Under columns each stream gets one byte from a record, so strips are longer, up to this many bytes.
     * Short records get such strips in any layout, so that the layouts are judged on the same bytes. */
    STRIP_SIZE_MAX = 512
};

void hfl_sampler_in(hfl_sampler *sampler, hfl_arena *arena, const hfl_kernels *kernels, bool thorough) {
    const hfl_tiles tiles = hfl_tiles_in(arena, &kernels->filter);
    const size_t size = hfl_min(2 * hfl_arena_fit(arena, HFL_SAMPLE_BUFFER_SIZE), HFL_SAMPLE_BUFFER_SIZE);
    uint8_t *bytes = hfl_arena_take(arena, size);
    uint8_t *streams = hfl_arena_take(arena, size);
    if (arena->base != NULL) {
        sampler->kernels = kernels;
        sampler->thorough = thorough;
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
    const size_t strips =
        records * width <= (sampler->thorough ? 128U : 64U / filter->channels) ? STRIPS : STRIPS / 2;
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
    for (size_t strip = 0; strip < strips; strip++) {
        hfl_take_residuals(&sampler->tiles, values, sampler->bytes + strip * length * width, src,
                           hfl_spread(strip, strips, records, all_records) * filter->channels, length);
    }
    return strips * length;
}

/* Byte k of every word goes to table k modulo `tables`. Counting all planes in one pass keeps the increments
 * of a calm plane from waiting for each other, and spares dealing the bytes out. */
HFL_INLINE void count_interleaved(uint32_t counts[][HFL_SYMBOLS], const uint8_t *bytes, size_t size,
                                  unsigned tables) {
    memset(counts, 0, tables * sizeof *counts);
    size_t at = 0;
    for (; at + HFL_WIDTH_MAX <= size; at += HFL_WIDTH_MAX) {
        HFL_UNROLL
        for (unsigned k = 0; k < HFL_WIDTH_MAX; k += 2) {
            const size_t two = hfl_load_le16(bytes + at + k);
            counts[k % tables][two & UINT8_MAX]++;
            counts[(k + 1) % tables][two >> 8]++;
        }
    }
    for (; at < size; at++) {
        counts[at % tables][bytes[at]]++;
    }
}

void hfl_fold_planes(hfl_sampler *sampler, unsigned planes) {
    for (unsigned k = 0; k < planes / 2; k++) {
        const uint32_t *restrict upper = sampler->counts[k + planes / 2];
        uint32_t *restrict lower = sampler->counts[k];
        for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
            lower[symbol] += upper[symbol];
        }
    }
}

/* For residuals whose streams come round every 1, 2, 4 or 8 bytes. */
static void count_planes(hfl_sampler *sampler, size_t size, unsigned period) {
    if (period == HFL_WIDTH_MAX) {
        count_interleaved(sampler->counts, sampler->bytes, size, HFL_WIDTH_MAX);
        return;
    }
    count_interleaved(sampler->counts, sampler->bytes, size, 4);
    for (unsigned planes = 4; planes > period; planes /= 2) {
        hfl_fold_planes(sampler, planes);
    }
}

static uint32_t bits_of_stream(const hfl_sampler *sampler, const uint32_t counts[HFL_SYMBOLS]) {
    return counts[0] == sampler->count ? 0 : (uint32_t)hfl_estimate_bits(sampler->kernels, counts);
}

static void sample_columns(hfl_sampler *sampler, const hfl_filter *filter, size_t count) {
    const size_t stride = hfl_filter_stride(filter);
    uint8_t *streams[HFL_STRIDE_MAX] = {NULL};
    for (size_t k = 0; k < stride; k++) {
        streams[k] = sampler->streams + k * sampler->count;
    }
    hfl_deal_residuals(&sampler->kernels->filter, filter, streams, sampler->streams + stride * sampler->count,
                       sampler->bytes, 0, count);
    for (size_t k = 0; k < stride; k++) {
        sampler->kernels->entropy.histogram(sampler->counts[0], streams[k], sampler->count);
        sampler->bits[k] = bits_of_stream(sampler, sampler->counts[0]);
    }
}

size_t hfl_sample_values(hfl_sampler *sampler, const hfl_values *values, const uint8_t *src) {
    const hfl_filter *filter = values->filter;
    const size_t count = take_strips(sampler, values, src);
    const size_t streams = hfl_filter_streams(filter);
    const unsigned width = hfl_widened(filter->width);
    sampler->count = count * filter->width / streams;
    if (streams > filter->width) {
        sample_columns(sampler, filter, count);
    } else {
        count_planes(sampler, count * width, streams == 1 ? 1 : width);
        for (size_t k = 0; k < streams; k++) {
            sampler->bits[k] = bits_of_stream(sampler, sampler->counts[k]);
        }
    }
    size_t bits = 0;
    for (size_t k = 0; k < streams; k++) {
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
