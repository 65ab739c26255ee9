#include "model/planes.h"

enum {
    /* Values pass from one kernel to the next in tiles that stay in the first-level cache. */
    TILE_SIZE = 8 * 1024,
    /* A plane with more entropy than this many eighths of a bit a byte is stored without being counted. */
    NOISE_EIGHTHS = 62
};

/* The bulk starts with the head, the tail and the stored planes, so that those can be split into it and
 * joined from it before the other planes have a size. */
typedef struct {
    hfl_filter filter;
    size_t head;
    size_t count; /* of values */
    size_t tail;
    unsigned stored; /* bit k is set if plane k is stored */
} planes_layout;

static planes_layout lay_out(hfl_filter filter, size_t size, size_t head) {
    return (planes_layout){filter, head, (size - head) / filter.width, (size - head) % filter.width, 0};
}

static bool is_stored(const planes_layout *layout, unsigned plane) {
    return (layout->stored >> plane & 1) != 0;
}

/* An odd number of cache lines, so that the planes fall into different cache sets. */
static size_t plane_room(const planes_layout *layout) {
    return hfl_round_up(layout->count, HFL_ALIGNMENT) | HFL_ALIGNMENT;
}

static void split_values(const hfl_filter_kernels *kernels, const planes_layout *layout,
                         uint8_t *const planes[], const uint8_t *values) {
    const hfl_filter filter = layout->filter;
    if (filter.kind == HFL_FILTER_PLANES) {
        kernels->split_planes(planes, values, layout->count, filter.width);
        return;
    }
    if (filter.width == 1) {
        kernels->take_deltas(planes[0], values, layout->count, 1, hfl_filter_stride(filter));
        return;
    }
    _Alignas(HFL_ALIGNMENT) uint8_t tile[TILE_SIZE];
    for (size_t at = 0; at < layout->count; at += TILE_SIZE / filter.width) {
        const size_t count = hfl_min(layout->count - at, TILE_SIZE / filter.width);
        uint8_t *parts[HFL_PLANES_MAX];
        for (unsigned k = 0; k < filter.width; k++) {
            parts[k] = planes[k] + at;
        }
        hfl_transform(kernels, filter, tile, values + at * filter.width, count * filter.width);
        kernels->split_planes(parts, tile, count, filter.width);
    }
}

static void join_values(const hfl_filter_kernels *kernels, const planes_layout *layout, uint8_t *values,
                        const uint8_t *const planes[]) {
    const hfl_filter filter = layout->filter;
    if (filter.kind == HFL_FILTER_PLANES) {
        kernels->join_planes(values, planes, layout->count, filter.width);
        return;
    }
    if (filter.width == 1) {
        kernels->add_deltas(values, planes[0], layout->count, 1, hfl_filter_stride(filter));
        return;
    }
    _Alignas(HFL_ALIGNMENT) uint8_t tile[TILE_SIZE];
    for (size_t at = 0; at < layout->count; at += TILE_SIZE / filter.width) {
        const size_t count = hfl_min(layout->count - at, TILE_SIZE / filter.width);
        const uint8_t *parts[HFL_PLANES_MAX];
        for (unsigned k = 0; k < filter.width; k++) {
            parts[k] = planes[k] + at;
        }
        kernels->join_planes(tile, parts, count, filter.width);
        uint8_t *dst = values + at * filter.width;
        if (filter.kind == HFL_FILTER_DELTA) {
            kernels->add_deltas(dst, tile, count * filter.width, filter.width, hfl_filter_stride(filter));
        } else {
            kernels->rotate_right(dst, tile, count * filter.width, filter.width);
        }
    }
}

/* Sets which planes are stored, and ranks the bytes of the others. */
static void plan_planes(hfl_sampler *sampler, planes_layout *layout, hfl_ranking rankings[],
                        const uint8_t *values) {
    hfl_sample(sampler, layout->filter, values, layout->count);
    for (unsigned k = 0; k < layout->filter.width; k++) {
        if (8 * hfl_estimate_bits(sampler->kernels, sampler->counts[k]) > NOISE_EIGHTHS * sampler->count) {
            layout->stored |= 1U << k;
        } else {
            rankings[k] = hfl_rank_bytes(sampler->counts[k]);
        }
    }
}

void hfl_planes_encode(const hfl_packer *packer, hfl_sections_writer *out, const uint8_t *src, size_t size,
                       hfl_filter filter, size_t head) {
    planes_layout layout = lay_out(filter, size, head);
    hfl_ranking rankings[HFL_PLANES_MAX];
    plan_planes(packer->sampler, &layout, rankings, src + head);

    hfl_filter_write(&out->fields, filter);
    hfl_write_byte(&out->fields, (unsigned)head);
    hfl_write_byte(&out->fields, layout.stored);
    hfl_write_bytes(&out->bulk, src, head);
    hfl_write_bytes(&out->bulk, src + size - layout.tail, layout.tail);
    hfl_packer inner = *packer;
    uint8_t *planes[HFL_PLANES_MAX] = {NULL};
    for (unsigned k = 0; k < filter.width; k++) {
        planes[k] = is_stored(&layout, k) ? hfl_write_space(&out->bulk, layout.count) : inner.scratch;
        inner.scratch += is_stored(&layout, k) ? 0 : plane_room(&layout);
    }
    if (hfl_sections_overflowed(out)) {
        return;
    }
    split_values(&packer->blocks->kernels->filter, &layout, planes, src + head);
    for (unsigned k = 0; k < filter.width && !hfl_sections_overflowed(out); k++) {
        if (!is_stored(&layout, k)) {
            hfl_pack(&inner, out, planes[k], layout.count, hfl_choose_packing(&rankings[k], layout.count),
                     &rankings[k]);
        }
    }
}

static hfl_status read_planes(hfl_unpacker unpacker, hfl_sections_reader *in, const planes_layout *layout,
                              const uint8_t *planes[]) {
    for (unsigned k = 0; k < layout->filter.width; k++) {
        if (is_stored(layout, k)) {
            planes[k] = hfl_read_bytes(&in->bulk, layout->count);
        }
    }
    hfl_status status = in->bulk.failed ? HFL_ERROR_CORRUPT : HFL_OK;
    for (unsigned k = 0; k < layout->filter.width && status == HFL_OK; k++) {
        if (!is_stored(layout, k)) {
            uint8_t *plane = unpacker.scratch;
            unpacker.scratch += plane_room(layout);
            status = hfl_unpack_view(&unpacker, in, plane, layout->count, &planes[k]);
        }
    }
    return status;
}

hfl_status hfl_planes_decode(const hfl_unpacker *unpacker, hfl_sections_reader *in, uint8_t *dst, size_t size,
                             hfl_filter filter) {
    const size_t head = hfl_read_byte(&in->fields);
    const unsigned stored = hfl_read_byte(&in->fields);
    if (in->fields.failed || head < hfl_filter_stride(filter) || head + filter.width > size ||
        stored >> filter.width != 0) {
        return HFL_ERROR_CORRUPT;
    }
    planes_layout layout = lay_out(filter, size, head);
    layout.stored = stored;
    const uint8_t *ends = hfl_read_bytes(&in->bulk, head + layout.tail);
    if (ends == NULL) {
        return HFL_ERROR_CORRUPT;
    }
    const uint8_t *planes[HFL_PLANES_MAX] = {NULL};
    const hfl_status status = read_planes(*unpacker, in, &layout, planes);
    if (status != HFL_OK) {
        return status;
    }
    memcpy(dst, ends, head);
    join_values(&unpacker->blocks->kernels->filter, &layout, dst + head, planes);
    memcpy(dst + size - layout.tail, ends + head, layout.tail);
    return HFL_OK;
}
