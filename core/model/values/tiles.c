#include "model/values/tiles.h"

#include <assert.h>

static_assert(HFL_ORDER_MAX * HFL_WIDENED_STRIDE_MAX + HFL_WIDTH_MAX <= HFL_TILE_LEAD, "room for the deltas");

hfl_tiles hfl_tiles_in(hfl_arena *arena, const hfl_filter_kernels *kernels) {
    hfl_tiles tiles = {.kernels = kernels};
    tiles.buffers = hfl_arena_take(arena, HFL_TILES * sizeof *tiles.buffers);
    return tiles;
}

static uint8_t *tile(const hfl_tiles *tiles, unsigned index) {
    return tiles->buffers[index] + HFL_TILE_LEAD;
}

/* A multiple of the records that the kernels of planes take in a step. */
size_t hfl_values_in_a_tile(const hfl_shape *shape) {
    const size_t records = HFL_TILE_SIZE / ((size_t)hfl_widened(shape->width) * shape->channels);
    return (records - records % (records >= 64 ? 64 : 16)) * shape->channels;
}

static bool needs_converting(const hfl_shape *shape) {
    return shape->width == 3 || shape->big_endian || shape->decimal;
}

/* Whether residuals are differences, and so in zigzag order. A decimal has a sign like a difference from 0.
 */
static bool is_signed(const hfl_shape *shape) {
    return shape->order > 0 || shape->row > 0 || shape->decimal;
}

/* Content to little-endian integers or, with `restore`, back. `spare` takes the step between. */
static void convert(const hfl_filter_kernels *kernels, const hfl_shape *shape, uint8_t *dst, uint8_t *spare,
                    const uint8_t *src, size_t count, bool restore) {
    const size_t size = count * shape->width;
    if (shape->width == 3) {
        (restore ? kernels->narrow : kernels->widen)(dst, src, count, shape->big_endian);
    } else if (!shape->decimal && !shape->big_endian) {
        memcpy(dst, src, size);
    } else if (!shape->decimal) {
        kernels->swap_bytes(dst, src, size, shape->width);
    } else if (!shape->big_endian) {
        kernels->exchange_decimals(dst, src, size, shape->width, shape->digits);
    } else if (restore) {
        kernels->exchange_decimals(spare, src, size, shape->width, shape->digits);
        kernels->swap_bytes(dst, spare, size, shape->width);
    } else {
        kernels->swap_bytes(spare, src, size, shape->width);
        kernels->exchange_decimals(dst, spare, size, shape->width, shape->digits);
    }
}

/* `count` integers, starting `back` values before value `first`. They are left in the content where that is
 * possible, and otherwise put in `buffer`. */
static const uint8_t *load(const hfl_filter_kernels *kernels, const hfl_values *values, uint8_t *buffer,
                           uint8_t *spare, const uint8_t *src, size_t first, size_t back, size_t count) {
    const hfl_shape *shape = values->shape;
    const size_t zeros = back <= first ? 0 : hfl_min(back - first, count);
    const size_t zeros_size = zeros * hfl_widened(shape->width);
    if (zeros > 0) {
        memset(buffer, 0, zeros_size);
    }
    if (zeros == count) {
        return buffer;
    }
    const uint8_t *start = src + first * shape->width - (back - zeros) * shape->width;
    /* Mixing colours reads one value to either side of its input. */
    const bool is_inside = back < first && first - back + count < values->count;
    if (zeros == 0 && !needs_converting(shape) && (!shape->colour || shape->row > 0 || is_inside)) {
        return start;
    }
    convert(kernels, shape, buffer + zeros_size, spare, start, count - zeros, false);
    return buffer;
}

/* What is subtracted before the deltas: the row above or, without one, zeros. */
static const uint8_t *load_above(const hfl_filter_kernels *kernels, const hfl_values *values, uint8_t *buffer,
                                 uint8_t *spare, const uint8_t *src, size_t first, size_t back,
                                 size_t count) {
    const hfl_shape *shape = values->shape;
    if (shape->row == 0) {
        return memset(buffer, 0, count * hfl_widened(shape->width));
    }
    return load(kernels, values, buffer, spare, src, first, back + shape->row * shape->channels, count);
}

/* `dst` may be the last tile. */
void hfl_take_residuals(const hfl_tiles *tiles, const hfl_values *values, uint8_t *dst, const uint8_t *src,
                        size_t first, size_t count) {
    const hfl_filter_kernels *kernels = tiles->kernels;
    const hfl_shape *shape = values->shape;
    const unsigned width = hfl_widened(shape->width);
    const size_t stride = (size_t)width * shape->channels;
    const size_t back = (size_t)shape->order * shape->channels;
    uint8_t *buffers[HFL_TILES];
    for (unsigned i = 0; i < HFL_TILES; i++) {
        buffers[i] = tile(tiles, i) - back * width;
    }
    size_t size = (back + count) * width;
    const uint8_t *current = load(kernels, values, buffers[0], buffers[1], src, first, back, back + count);
    if (shape->rotated) {
        kernels->rotate_left(dst, current, size, width);
        return;
    }
    if (!is_signed(shape)) {
        memcpy(dst, current, size);
        return;
    }
    if (shape->order == 0) {
        const uint8_t *above = load_above(kernels, values, buffers[1], buffers[2], src, first, 0, count);
        kernels->subtract(dst, current, above, size, shape->width, true);
        return;
    }
    unsigned next = 1; /* from here on the first two tiles take turns */
    if (shape->row > 0) {
        const uint8_t *above =
            load_above(kernels, values, buffers[2], buffers[1], src, first, back, back + count);
        kernels->subtract(buffers[next], current, above, size, width, false);
        current = buffers[next];
        next ^= 1;
    }
    if (shape->colour) {
        kernels->mix_colours(buffers[next], current, size, width, shape->channels, false);
        current = buffers[next];
        next ^= 1;
    }
    for (unsigned left = shape->order; left > 0; left--, next ^= 1) {
        uint8_t *deltas = left == 1 ? dst : buffers[next];
        size -= stride;
        kernels->subtract(deltas, current + stride, current, size, shape->width, left == 1);
        current = deltas;
    }
}

/* The planes of a tile. Those of the bytes that only widen a value belong to no stream. */
typedef struct {
    unsigned count;
    size_t values_each; /* the values that give each plane one byte */
} tile_planes;

static tile_planes planes_of(const hfl_shape *shape) {
    const unsigned values = shape->layout == HFL_LAYOUT_COLUMNS ? shape->channels : 1;
    return (tile_planes){values * hfl_widened(shape->width), values};
}

static bool only_widens(const hfl_shape *shape, unsigned plane) {
    return shape->width == 3 && plane % 4 == 3;
}

static bool is_one_stream(const hfl_shape *shape) {
    return hfl_plane_count(shape) == 1;
}

/* Whether the values go to their planes as they are, and so need no tiles. */
static bool is_only_dealt(const hfl_shape *shape) {
    return !is_one_stream(shape) && !needs_converting(shape) && !is_signed(shape) && !shape->rotated;
}

void hfl_deal_residuals(const hfl_filter_kernels *kernels, const hfl_shape *shape, uint8_t *const streams[],
                        uint8_t *spare, const uint8_t *residuals, size_t first, size_t count) {
    const tile_planes planes = planes_of(shape);
    uint8_t *parts[HFL_WIDENED_STRIDE_MAX];
    for (unsigned k = 0, stream = 0; k < planes.count; k++) {
        parts[k] = only_widens(shape, k) ? spare : streams[stream++] + first / planes.values_each;
    }
    kernels->split_planes(parts, residuals, count / planes.values_each, planes.count);
}

void hfl_split_values(const hfl_tiles *tiles, const hfl_values *values, uint8_t *const streams[],
                      const uint8_t *src) {
    const hfl_shape *shape = values->shape;
    const size_t step = hfl_values_in_a_tile(shape);
    if (is_only_dealt(shape)) {
        hfl_deal_residuals(tiles->kernels, shape, streams, NULL, src, 0, values->count);
        return;
    }
    for (size_t first = 0; first < values->count; first += step) {
        const size_t count = hfl_min(values->count - first, step);
        if (is_one_stream(shape)) {
            hfl_take_residuals(tiles, values, streams[0] + first * shape->width, src, first, count);
        } else {
            hfl_take_residuals(tiles, values, tile(tiles, 2), src, first, count);
            hfl_deal_residuals(tiles->kernels, shape, streams, tile(tiles, 0), tile(tiles, 2), first, count);
        }
    }
}

/* Returns the residuals, which are in `dst` unless there is only one stream. */
static const uint8_t *gather_residuals(const hfl_filter_kernels *kernels, const hfl_shape *shape,
                                       uint8_t *dst, uint8_t *spare, const uint8_t *const streams[],
                                       size_t first, size_t count) {
    if (is_one_stream(shape)) {
        return streams[0] + first * shape->width;
    }
    const tile_planes planes = planes_of(shape);
    const uint8_t *parts[HFL_WIDENED_STRIDE_MAX];
    for (unsigned k = 0, stream = 0; k < planes.count; k++) {
        parts[k] = only_widens(shape, k) ? spare : streams[stream++] + first / planes.values_each;
    }
    if (shape->width == 3) {
        memset(spare, 0, count / planes.values_each);
    }
    kernels->join_planes(dst, parts, count / planes.values_each, planes.count);
    return dst;
}

/* A row may be shorter than a tile, and has to be complete before the next can be added to it. */
static void add_rows(const hfl_tiles *tiles, const hfl_values *values, uint8_t *dst,
                     const uint8_t *differences, unsigned taken, size_t first, size_t count) {
    const hfl_shape *shape = values->shape;
    const unsigned width = hfl_widened(shape->width);
    const size_t step = shape->row > 0 ? shape->row * shape->channels : count;
    uint8_t *buffer = tile(tiles, (taken + 1) % HFL_TILES);
    uint8_t *sums = tile(tiles, (taken + 2) % HFL_TILES);
    for (size_t at = 0; at < count; at += step) {
        const size_t part = hfl_min(count - at, step);
        const uint8_t *above = load_above(tiles->kernels, values, buffer, sums, dst, first + at, 0, part);
        uint8_t *content = dst + (first + at) * shape->width;
        tiles->kernels->add(needs_converting(shape) ? sums : content, differences + at * width, above,
                            part * width, width, shape->order == 0);
        if (needs_converting(shape)) {
            convert(tiles->kernels, shape, content, buffer, sums, part, true);
        }
    }
}

/* `residuals` are in the first tile or in none. `latest` holds the last record of the sums of each order. */
static void restore_tile(const hfl_tiles *tiles, const hfl_values *values, uint8_t *dst,
                         const uint8_t *residuals, uint8_t latest[][HFL_WIDENED_STRIDE_MAX], size_t first,
                         size_t count) {
    const hfl_filter_kernels *kernels = tiles->kernels;
    const hfl_shape *shape = values->shape;
    const unsigned width = hfl_widened(shape->width);
    const size_t stride = (size_t)width * shape->channels;
    const size_t size = count * width;
    uint8_t *content = dst + first * shape->width;
    /* The last step writes straight to the content, unless a row or a conversion follows. */
    const bool direct = shape->row == 0 && !needs_converting(shape);
    const uint8_t *current = residuals;
    unsigned taken = 0;
    for (unsigned order = 0; order < shape->order; order++) {
        uint8_t *sums = content;
        if (!direct || shape->colour || order + 1 < shape->order || first == 0) {
            sums = tile(tiles, taken ^= 1);
            memcpy(sums - stride, latest[order], stride);
        }
        (order == 0 ? kernels->add_deltas : kernels->add_plain_deltas)(sums, current, size, width, stride);
        memcpy(latest[order], sums + size - stride, stride);
        current = sums;
    }
    if (shape->colour) {
        uint8_t *restored = direct ? content : tile(tiles, taken ^= 1);
        kernels->mix_colours(restored, current, size, width, shape->channels, true);
        current = restored;
    }
    if (shape->rotated) {
        uint8_t *restored = direct ? content : tile(tiles, taken ^= 1);
        kernels->rotate_right(restored, current, size, width);
        current = restored;
    }
    if (shape->row > 0 || (shape->order == 0 && is_signed(shape))) {
        add_rows(tiles, values, dst, current, taken, first, count);
    } else if (current != content) {
        convert(kernels, shape, content, tile(tiles, 2), current, count, true);
    }
}

void hfl_join_values(const hfl_tiles *tiles, const hfl_values *values, uint8_t *dst,
                     const uint8_t *const streams[], const uint8_t *before) {
    const hfl_shape *shape = values->shape;
    if (is_only_dealt(shape)) {
        gather_residuals(tiles->kernels, shape, dst, NULL, streams, 0, values->count);
        return;
    }
    uint8_t latest[HFL_ORDER_MAX][HFL_WIDENED_STRIDE_MAX] = {{0}};
    if (before != NULL) {
        memcpy(latest[0], before, hfl_stride(shape));
    }
    const size_t step = hfl_values_in_a_tile(shape);
    for (size_t first = 0; first < values->count; first += step) {
        const size_t count = hfl_min(values->count - first, step);
        const uint8_t *residuals =
            gather_residuals(tiles->kernels, shape, tile(tiles, 0), tile(tiles, 1), streams, first, count);
        restore_tile(tiles, values, dst, residuals, latest, first, count);
    }
}
