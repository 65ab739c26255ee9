/* Values as planes of their residuals. The bytes before the first record and after the last, the head and the
 * tail, go to the bulk. values/ has the steps, and the search for a shape. */
#include "model/transforms/values.h"

#include "model/methods.h"
#include "model/values/rounding.h"
#include "model/values/search.h"

enum {
    OLD_CHANNELS_MAX = 32
};

/* An odd number of cache lines, so that the planes fall into different cache sets. */
static size_t plane_room(size_t plane_size) {
    return hfl_round_up(plane_size, HFL_ALIGNMENT) | HFL_ALIGNMENT;
}

static size_t memory(size_t size) {
    return size + (size_t)2 * HFL_ALIGNMENT * HFL_STRIDE_MAX;
}

static bool split(hfl_split *into, const hfl_form *form, const hfl_stream *stream) {
    static const uint8_t none_stored[HFL_STRIDE_MAX / 8];
    const hfl_shape *shape = &form->shape;
    const size_t head = hfl_head_size(shape, stream->offset);
    const hfl_values values = hfl_values_of(shape, stream);
    const size_t end = head + values.count * shape->width;
    const size_t count = hfl_plane_count(shape);
    const size_t plane_size = (end - head) / count;
    uint8_t *room = hfl_take(into->scratch, count * plane_room(plane_size));
    if (values.count == 0 || room == NULL ||
        !hfl_split_open(into, HFL_SHAPE_BYTES_MAX + 1 + sizeof none_stored, head + stream->size - end,
                        count)) {
        return false;
    }
    hfl_shape_write(&into->header.fields, shape);
    hfl_write_byte(&into->header.fields, (unsigned)head);
    hfl_write_bytes(&into->header.fields, none_stored, hfl_divide_up(count, 8));
    hfl_write_bytes(&into->header.bulk, stream->bytes, head);
    hfl_write_bytes(&into->header.bulk, stream->bytes + end, stream->size - end);
    uint8_t *planes[HFL_STRIDE_MAX];
    for (size_t k = 0; k < count; k++) {
        planes[k] = room + k * plane_room(plane_size);
        into->streams[into->count++] = (hfl_stream){.bytes = planes[k], .size = plane_size};
    }
    hfl_split_values(into->tiles, &values, planes, stream->bytes + head);
    return true;
}

static hfl_status read_old_shape(hfl_reader *fields, hfl_shape *shape, unsigned id) {
    if (id < HFL_ID_DELTA_8) {
        *shape = hfl_planes(2U << (id - HFL_ID_PLANES_2) % 3);
        shape->rotated = id >= HFL_ID_FLOAT_2;
        return HFL_OK;
    }
    *shape = hfl_deltas(1U << (id - HFL_ID_DELTA_8), hfl_read_byte(fields), 1);
    return shape->channels >= 1 && shape->channels <= OLD_CHANNELS_MAX ? HFL_OK : HFL_ERROR_CORRUPT;
}

/* Releases before 1.2 put planes of noise straight into the bulk, and named them in a mask. */
static hfl_status read_planes(hfl_reading *from, const uint8_t *planes[], size_t count, size_t plane_size) {
    const size_t mask_size = hfl_divide_up(count, 8);
    const uint8_t *stored = hfl_read_bytes(&from->in->fields, mask_size);
    if (stored == NULL || stored[mask_size - 1] >> ((count - 1) % 8 + 1) != 0) {
        return HFL_ERROR_CORRUPT;
    }
    for (size_t k = 0; k < count; k++) {
        planes[k] = (stored[k / 8] >> k % 8 & 1) != 0 ? hfl_read_bytes(&from->in->bulk, plane_size) : NULL;
    }
    hfl_status status = from->in->bulk.failed ? HFL_ERROR_CORRUPT : HFL_OK;
    for (size_t k = 0; k < count && status == HFL_OK; k++) {
        if (planes[k] == NULL) {
            status =
                from->stream(from, hfl_take(&from->scratch, plane_room(plane_size)), plane_size, &planes[k]);
        }
    }
    return status;
}

static void join(const hfl_tiles *tiles, const hfl_values *values, uint8_t *dst,
                 const uint8_t *const planes[], const uint8_t *before) {
    fenv_t callers;
    if (values->shape->decimal) {
        hfl_rounding_hold(&callers);
    }
    hfl_join_values(tiles, values, dst, planes, before);
    if (values->shape->decimal) {
        hfl_rounding_restore(&callers);
    }
}

/* Under an old id, the first deltas refer to the end of the head, and the last record may be incomplete. */
static hfl_status read_values(hfl_reading *from, uint8_t *dst) {
    hfl_shape *shape = &from->form.shape;
    const bool old = hfl_is_old_values_id(from->id);
    hfl_status status =
        old ? read_old_shape(&from->in->fields, shape, from->id) : hfl_shape_read(&from->in->fields, shape);
    if (status != HFL_OK) {
        return status;
    }
    const size_t referred = old ? shape->order * hfl_stride(shape) : 0;
    const size_t unit = old ? shape->width : hfl_stride(shape);
    const size_t head = hfl_read_byte(&from->in->fields);
    if (head < referred || head + unit > from->size) {
        return HFL_ERROR_CORRUPT;
    }
    const size_t tail = (from->size - head) % unit;
    const size_t size = from->size - head - tail;
    const uint8_t *ends = hfl_read_bytes(&from->in->bulk, head + tail);
    const uint8_t *planes[HFL_STRIDE_MAX];
    status = ends != NULL ? read_planes(from, planes, hfl_plane_count(shape), size / hfl_plane_count(shape))
                          : HFL_ERROR_CORRUPT;
    if (status == HFL_OK) {
        memcpy(dst, ends, head);
        join(from->tiles, &(hfl_values){shape, size / shape->width}, dst + head, planes,
             referred > 0 ? dst + head - referred : NULL);
        memcpy(dst + head + size, ends + head, tail);
    }
    return status;
}

const hfl_method hfl_values_transform = {.id = 19,
                                         .name = "values",
                                         .level = 1,
                                         .capped = true,
                                         .propose = hfl_propose_values,
                                         .read = read_values,
                                         .depth = HFL_DEPTH_VALUES,
                                         .split = split,
                                         .memory = memory};
