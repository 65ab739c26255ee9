#include "model/values/shape.h"

/* The byte of flags. */
enum {
    FLAGS_ORDER = 3,
    FLAG_BIG_ENDIAN = 1 << 2,
    FLAG_DECIMAL = 1 << 3,
    FLAG_COLOUR = 1 << 4,
    FLAG_ROTATED = 1 << 5,
    FLAGS_LAYOUT_SHIFT = 6
};

static unsigned flags_of(const hfl_shape *shape) {
    return shape->order | (shape->big_endian ? FLAG_BIG_ENDIAN : 0U) | (shape->decimal ? FLAG_DECIMAL : 0U) |
           (shape->colour ? FLAG_COLOUR : 0U) | (shape->rotated ? FLAG_ROTATED : 0U) |
           (unsigned)shape->layout << FLAGS_LAYOUT_SHIFT;
}

bool hfl_shapes_equal(const hfl_shape *a, const hfl_shape *b) {
    return a->width == b->width && a->channels == b->channels && a->row == b->row && a->digits == b->digits &&
           flags_of(a) == flags_of(b) && (a->width == 0 || hfl_head_size(a, 0) == hfl_head_size(b, 0));
}

bool hfl_shape_is_valid(const hfl_shape *shape) {
    const unsigned width = shape->width;
    if ((width < 1 || width > 4) && width != 8) {
        return false;
    }
    if (shape->channels < 1 || shape->channels > HFL_STRIDE_MAX / width || shape->order > HFL_ORDER_MAX ||
        shape->row > HFL_ROW_MAX || (shape->big_endian && width == 1)) {
        return false;
    }
    const bool decimals_fit = width >= 4 && shape->digits <= hfl_decimal_digits_max(width);
    const bool colours_fit =
        shape->order > 0 && width <= 4 && shape->channels >= 2 && shape->channels <= HFL_COLOURS_MAX;
    const bool rotation_fits = width % 2 == 0 && shape->order == 0 && shape->row == 0 && !shape->decimal;
    return (!shape->decimal || decimals_fit) && (!shape->colour || colours_fit) &&
           (!shape->rotated || rotation_fits) && (shape->layout != HFL_LAYOUT_MIXED || width != 3);
}

void hfl_shape_write(hfl_writer *fields, const hfl_shape *shape) {
    hfl_write_byte(fields, shape->width);
    hfl_write_byte(fields, shape->channels);
    hfl_write_byte(fields, flags_of(shape));
    hfl_write_varint(fields, shape->row);
    if (shape->decimal) {
        hfl_write_byte(fields, shape->digits);
    }
}

hfl_status hfl_shape_read(hfl_reader *fields, hfl_shape *shape) {
    shape->width = hfl_read_byte(fields);
    shape->channels = hfl_read_byte(fields);
    const unsigned flags = hfl_read_byte(fields);
    if (flags >> FLAGS_LAYOUT_SHIFT > HFL_LAYOUT_MIXED) {
        return HFL_ERROR_NEWER_VERSION;
    }
    shape->order = flags & FLAGS_ORDER;
    shape->big_endian = (flags & FLAG_BIG_ENDIAN) != 0;
    shape->decimal = (flags & FLAG_DECIMAL) != 0;
    shape->colour = (flags & FLAG_COLOUR) != 0;
    shape->rotated = (flags & FLAG_ROTATED) != 0;
    shape->layout = (hfl_layout)(flags >> FLAGS_LAYOUT_SHIFT);
    shape->row = (unsigned)hfl_read_varint(fields);
    shape->digits = shape->decimal ? hfl_read_byte(fields) : 0;
    return !fields->failed && hfl_shape_is_valid(shape) ? HFL_OK : HFL_ERROR_CORRUPT;
}
