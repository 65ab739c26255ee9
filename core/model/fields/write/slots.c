#include "model/fields/write/slots.h"

enum {
    /* This many records of one skeleton are sorted together, a column at a time. */
    RUN = 8,
    COLUMN_ROOM = 32
};

_Static_assert(sizeof(hfl_slot_column) <= COLUMN_ROOM, "the same room on any machine");

static bool starts_run(const hfl_records *records, size_t first) {
    if (first + RUN > records->count) {
        return false;
    }
    uint32_t difference = 0;
    for (size_t i = 1; i < RUN; i++) {
        difference |= records->ids[first + i] ^ records->ids[first];
    }
    return difference == 0;
}

/* False if no two slots have the same column; true if they may. */
static bool shares_columns(const uint8_t *links, size_t width) {
    size_t i = 1;
    while (i < width && links[i] > links[i - 1]) {
        i++;
    }
    return i < width;
}

HFL_INLINE void sort_run(hfl_slice **next, const uint8_t *links, size_t width, const hfl_slice *values,
                         size_t run) {
    for (size_t slot = 0; slot < width; slot++) {
        hfl_slice *to = next[links[slot]];
        next[links[slot]] = to + run;
        for (size_t i = 0; i < run; i++) {
            to[i] = values[i * width + slot];
        }
    }
}

static bool is_constant(const uint8_t *text, const hfl_slice *values, size_t count) {
    size_t alike = 1;
    /* Most columns differ somewhere else than in their first values. */
    for (size_t step = count / 8; step > 0 && alike < count; alike += step) {
        if (!hfl_same_string(text, values[0], values[alike])) {
            return false;
        }
    }
    for (alike = 1; alike < count && hfl_same_string(text, values[0], values[alike]); alike++) {
        hfl_fetch_ahead(text, values, alike, count);
    }
    return alike == count;
}

hfl_slot_column *hfl_fill_columns(hfl_table_writer *table, const hfl_records *records,
                                  const hfl_links *links) {
    hfl_slot_column *columns = hfl_borrow(table, links->column_count * COLUMN_ROOM);
    hfl_slice *sorted = hfl_borrow(table, records->value_count * sizeof *sorted);
    if (table->failed) {
        return NULL;
    }
    hfl_slice *next[HFL_TEMPLATE_END];
    for (size_t i = 0; i < links->column_count; i++) {
        columns[i] = (hfl_slot_column){.values = next[i] = sorted, .count = links->value_counts[i]};
        sorted += links->value_counts[i];
    }
    const hfl_slice *values = records->values;
    for (size_t i = 0; i < records->count;) {
        const uint32_t id = records->ids[i];
        const uint8_t *link = links->links + links->first_piece[id];
        const size_t width = links->first_piece[id + 1] - links->first_piece[id] - 1;
        const size_t run = starts_run(records, i) && !shares_columns(link, width) ? RUN : 1;
        if (run == RUN) {
            sort_run(next, link, width, values, RUN);
        } else {
            sort_run(next, link, width, values, 1);
        }
        values += run * width;
        i += run;
    }
    for (size_t i = 0; i < links->column_count; i++) {
        const bool is_one = is_constant(table->text.bytes, columns[i].values, columns[i].count);
        columns[i].fate = is_one ? HFL_SLOT_CONSTANT : HFL_SLOT_KEPT;
    }
    return columns;
}
