#include "model/values/search.h"

#include "base/compiler.h"

enum {
    /* A strip has this many records if they fit these bytes, so that planes and columns are judged on the
     * same ones. Longer records come by this many values, unless each of their bytes needs a sample of its
     * own. */
    STRIP_RECORDS = HFL_SAMPLE_SIZE / HFL_STRIPS,
    STRIP_SIZE_MAX = 512,
    /* With more bytes than this in a strip, half as many strips give as good an estimate. */
    SHORT_STRIP_SIZE = 64,
    PACKED_SYMBOLS = 4, /* packing leaves a plane at most so many symbols for each byte that it takes */
    /* Picoseconds to restore a byte: from its plane, for each further step, and as a decimal. */
    JOIN_TIME = 60,
    STEP_TIME = 40,
    DECIMAL_TIME = 200,
    /* Samples of other shapes, and plain blocks that follow the data, differ by up to one byte in this many.
     */
    ERROR_SHARE = 24,
    MISSED_SHARE = 1024 /* and rare values, which a sample misses, may take so much of the stream */
};

/* Puts the residuals of strips, or of all the values after the first records, in the first buffer. Returns
 * their number. */
static size_t take_strips(const hfl_planner *planner, const hfl_values *values, const uint8_t *src) {
    const hfl_shape *shape = values->shape;
    const unsigned width = hfl_widened(shape->width);
    const size_t records = shape->layout == HFL_LAYOUT_COLUMNS || shape->channels <= HFL_COLOURS_MAX
                               ? hfl_min(STRIP_SIZE_MAX / hfl_stride(shape), STRIP_RECORDS)
                               : hfl_divide_up(STRIP_RECORDS, shape->channels);
    const size_t length = records * shape->channels;
    const size_t all_records = values->count / shape->channels;
    const size_t strip_size = planner->effort->searches > 0 ? records * width / 2 : length * width;
    const size_t strips = strip_size <= SHORT_STRIP_SIZE ? HFL_STRIPS : HFL_STRIPS / 2;
    if (all_records > HFL_STRIPS * records) {
        for (size_t strip = 0; strip < strips; strip++) {
            hfl_take_residuals(&planner->tiles, values, planner->buffers[0] + strip * length * width, src,
                               hfl_spread(strip, strips, records, all_records) * shape->channels, length);
        }
        return strips * length;
    }
    const size_t skipped = hfl_min(shape->order, all_records - 1) * shape->channels;
    const size_t step = hfl_values_in_a_tile(shape);
    for (size_t first = skipped; first < values->count; first += step) {
        hfl_take_residuals(&planner->tiles, values, planner->buffers[0] + (first - skipped) * width, src,
                           first, hfl_min(values->count - first, step));
    }
    return values->count - skipped;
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

void hfl_fold_planes(hfl_planner *planner, unsigned planes) {
    for (unsigned k = 0; k < planes / 2; k++) {
        const uint32_t *restrict upper = planner->counts[k + planes / 2];
        uint32_t *restrict lower = planner->counts[k];
        for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
            lower[symbol] += upper[symbol];
        }
    }
}

void hfl_sample_planes(const hfl_look *look, const hfl_shape *shape, const hfl_stream *stream,
                       hfl_plane_bits *planes) {
    hfl_planner *planner = look->planner;
    const hfl_values values = hfl_values_of(shape, stream);
    const size_t count = take_strips(planner, &values, stream->bytes + hfl_head_size(shape, stream->offset));
    const unsigned width = hfl_widened(shape->width);
    planes->count = hfl_plane_count(shape);
    planes->size = count * shape->width / planes->count;
    if (planes->count > shape->width) {
        uint8_t *columns[HFL_STRIDE_MAX] = {NULL};
        for (size_t k = 0; k < planes->count; k++) {
            columns[k] = planner->buffers[1] + k * planes->size;
        }
        hfl_deal_residuals(&look->kernels->filter, shape, columns, planner->buffers[1] + count * shape->width,
                           planner->buffers[0], 0, count);
        for (size_t k = 0; k < planes->count; k++) {
            planes->bits[k] = (uint32_t)hfl_bits_of(look->kernels, columns[k], planes->size);
        }
        return;
    }
    if (width == HFL_WIDTH_MAX) {
        count_interleaved(planner->counts, planner->buffers[0], count * width, HFL_WIDTH_MAX);
    } else {
        count_interleaved(planner->counts, planner->buffers[0], count * width, 4);
    }
    for (unsigned tables = (unsigned)hfl_max(width, 4); tables / 2 >= planes->count; tables /= 2) {
        hfl_fold_planes(planner, tables);
    }
    for (size_t k = 0; k < planes->count; k++) {
        planes->bits[k] = (uint32_t)hfl_estimate_bits(look->kernels, planner->counts[k]);
    }
}

/* A plane that is one byte is a run, and one that is noise is stored. */
hfl_cost hfl_planes_cost(const hfl_look *look, const hfl_shape *shape, const hfl_plane_bits *planes) {
    const size_t steps = shape->order + (shape->row > 0) + shape->colour + shape->rotated +
                         (shape->big_endian || shape->width == 3);
    const size_t plane_size = look->weight / planes->count;
    hfl_cost cost = {
        HFL_SHAPE_BYTES_MAX + shape->order * hfl_stride(shape), 0,
        hfl_time(look->weight, JOIN_TIME + steps * STEP_TIME + shape->decimal * (size_t)DECIMAL_TIME)};
    for (size_t k = 0; k < planes->count; k++) {
        const size_t bytes = hfl_scale(plane_size, planes->bits[k], 8 * planes->size);
        const hfl_cost coded = hfl_blocks_cost(hfl_min(plane_size, PACKED_SYMBOLS * bytes), bytes);
        cost =
            hfl_cost_sum(cost, bytes == 0                 ? (hfl_cost){.bytes = HFL_RUN_COST}
                               : coded.bytes < plane_size ? coded
                                                          : (hfl_cost){.bytes = plane_size + HFL_RUN_COST});
    }
    cost.error = cost.bytes / ERROR_SHARE + look->weight / MISSED_SHARE;
    return cost;
}

hfl_cost hfl_estimate_values(const hfl_look *look, const hfl_shape *shape, const hfl_stream *stream) {
    hfl_plane_bits planes;
    hfl_sample_planes(look, shape, stream, &planes);
    return hfl_planes_cost(look, shape, &planes);
}
