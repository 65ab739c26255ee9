#include "model/filters/filter.h"

enum {
    ID_PLANES_2 = 3,
    ID_FLOAT_2 = 6,
    ID_DELTA_8 = 9,
    ID_DELTA_32 = 11
};

static const uint8_t ids[] = {
    [HFL_FILTER_NONE] = 0,    [HFL_FILTER_PAIRS] = 1,     [HFL_FILTER_SPARSE] = 2,  [HFL_FILTER_MATCHES] = 16,
    [HFL_FILTER_SORTED] = 17, [HFL_FILTER_SEQUENCE] = 18, [HFL_FILTER_VALUES] = 19,
};

/* The byte of flags that follows the general id of values. */
enum {
    FLAGS_ORDER = 3,
    FLAG_BIG_ENDIAN = 1 << 2,
    FLAG_DECIMAL = 1 << 3,
    FLAG_COLOUR = 1 << 4,
    FLAG_ROTATED = 1 << 5,
    FLAGS_LAYOUT_SHIFT = 6
};

static unsigned flags_of(const hfl_filter *filter) {
    return filter->order | (filter->big_endian ? FLAG_BIG_ENDIAN : 0U) |
           (filter->decimal ? FLAG_DECIMAL : 0U) | (filter->colour ? FLAG_COLOUR : 0U) |
           (filter->rotated ? FLAG_ROTATED : 0U) | (unsigned)filter->layout << FLAGS_LAYOUT_SHIFT;
}

bool hfl_filters_equal(const hfl_filter *a, const hfl_filter *b) {
    return a->kind == b->kind && a->width == b->width && a->channels == b->channels && a->row == b->row &&
           a->digits == b->digits && flags_of(a) == flags_of(b);
}

bool hfl_filter_is_valid(const hfl_filter *filter) {
    const unsigned width = filter->width;
    if ((width < 1 || width > 4) && width != 8) {
        return false;
    }
    if (filter->channels < 1 || filter->channels > HFL_STRIDE_MAX / width || filter->order > HFL_ORDER_MAX ||
        filter->row > HFL_FILTERED_SIZE_MAX || (filter->big_endian && width == 1)) {
        return false;
    }
    const bool decimals_fit = width >= 4 && filter->digits <= hfl_decimal_digits_max(width);
    const bool colours_fit =
        filter->order > 0 && width <= 4 && filter->channels >= 2 && filter->channels <= HFL_COLOURS_MAX;
    const bool rotation_fits = width % 2 == 0 && filter->order == 0 && filter->row == 0 && !filter->decimal;
    return (!filter->decimal || decimals_fit) && (!filter->colour || colours_fit) &&
           (!filter->rotated || rotation_fits) && (filter->layout != HFL_LAYOUT_MIXED || width != 3);
}

bool hfl_filter_is_basic(const hfl_filter *filter) {
    if (filter->kind != HFL_FILTER_VALUES || filter->width == 3 || filter->row != 0) {
        return false;
    }
    const unsigned flags = flags_of(filter);
    return flags == 1 ? filter->width <= 4 && filter->channels <= HFL_BASIC_CHANNELS_MAX
                      : (flags == 0 || flags == FLAG_ROTATED) && filter->width >= 2 && filter->channels == 1;
}

static void write_basic(hfl_writer *fields, const hfl_filter *filter) {
    const unsigned doublings = hfl_bit_width(filter->width) - 1;
    if (filter->order == 0) {
        hfl_write_byte(fields, (filter->rotated ? ID_FLOAT_2 : ID_PLANES_2) + doublings - 1);
        return;
    }
    hfl_write_byte(fields, ID_DELTA_8 + doublings);
    hfl_write_byte(fields, filter->channels);
}

void hfl_filter_write(hfl_writer *fields, const hfl_filter *filter) {
    if (hfl_filter_is_basic(filter)) {
        write_basic(fields, filter);
        return;
    }
    hfl_write_byte(fields, ids[filter->kind]);
    if (filter->kind != HFL_FILTER_VALUES) {
        return;
    }
    hfl_write_byte(fields, filter->width);
    hfl_write_byte(fields, filter->channels);
    hfl_write_byte(fields, flags_of(filter));
    hfl_write_varint(fields, filter->row);
    if (filter->decimal) {
        hfl_write_byte(fields, filter->digits);
    }
}

static hfl_status read_basic(hfl_reader *fields, hfl_filter *filter, unsigned id) {
    if (id < ID_DELTA_8) {
        *filter = hfl_planes(2U << (id - ID_PLANES_2) % 3);
        filter->rotated = id >= ID_FLOAT_2;
        return HFL_OK;
    }
    *filter = hfl_deltas(1U << (id - ID_DELTA_8), hfl_read_byte(fields), 1);
    return filter->channels >= 1 && filter->channels <= HFL_BASIC_CHANNELS_MAX ? HFL_OK : HFL_ERROR_CORRUPT;
}

static hfl_status read_parameters(hfl_reader *fields, hfl_filter *filter) {
    filter->width = hfl_read_byte(fields);
    filter->channels = hfl_read_byte(fields);
    const unsigned flags = hfl_read_byte(fields);
    if (flags >> FLAGS_LAYOUT_SHIFT > HFL_LAYOUT_MIXED) {
        return HFL_ERROR_NEWER_VERSION;
    }
    filter->order = flags & FLAGS_ORDER;
    filter->big_endian = (flags & FLAG_BIG_ENDIAN) != 0;
    filter->decimal = (flags & FLAG_DECIMAL) != 0;
    filter->colour = (flags & FLAG_COLOUR) != 0;
    filter->rotated = (flags & FLAG_ROTATED) != 0;
    filter->layout = (hfl_layout)(flags >> FLAGS_LAYOUT_SHIFT);
    filter->row = hfl_read_varint(fields);
    filter->digits = filter->decimal ? hfl_read_byte(fields) : 0;
    return !fields->failed && hfl_filter_is_valid(filter) ? HFL_OK : HFL_ERROR_CORRUPT;
}

hfl_status hfl_filter_read(hfl_reader *fields, hfl_filter *filter, bool *basic) {
    const unsigned id = hfl_read_byte(fields);
    *filter = hfl_filter_of_kind(HFL_FILTER_NONE);
    *basic = id >= ID_PLANES_2 && id <= ID_DELTA_32;
    if (fields->failed) {
        return HFL_ERROR_CORRUPT;
    }
    if (*basic) {
        return read_basic(fields, filter, id);
    }
    const uint8_t *known = memchr(ids, (int)id, sizeof ids);
    if (known == NULL) {
        return HFL_ERROR_NEWER_VERSION;
    }
    filter->kind = (hfl_filter_kind)(known - ids);
    return filter->kind == HFL_FILTER_VALUES ? read_parameters(fields, filter) : HFL_OK;
}
