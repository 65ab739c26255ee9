/* Columns whose values lie in one stream: each with an end byte, or all of one size. */
#include "model/fields/read/reader.h"

typedef struct {
    hfl_column column;
    hfl_slice rest;
    uint32_t width; /* of fixed values */
} text_column;

bool hfl_cut_text(const hfl_table_reader *table, hfl_slice *text, hfl_slice *value) {
    const uint8_t *start = table->memory.base + text->at;
    const uint8_t *end = memchr(start, table->end_byte, text->size);
    if (end == NULL) {
        return false;
    }
    *value = (hfl_slice){text->at, (uint32_t)(end - start)};
    *text = (hfl_slice){text->at + value->size + 1, text->size - value->size - 1};
    return true;
}

static size_t cut_at_ends(const hfl_table_reader *table, hfl_column *column, size_t count) {
    text_column *text = (text_column *)column;
    for (size_t i = 0; i < count; i++) {
        if (!hfl_cut_text(table, &text->rest, &column->batch[i])) {
            return 0;
        }
    }
    return count < column->left || text->rest.size == 0 ? count : 0;
}

static size_t cut_by_width(const hfl_table_reader *table, hfl_column *column, size_t count) {
    (void)table;
    text_column *text = (text_column *)column;
    for (size_t i = 0; i < count; i++) {
        column->batch[i] = (hfl_slice){text->rest.at, text->width};
        text->rest.at += text->width;
    }
    return count;
}

static hfl_column *open_stream(hfl_table_reader *table, size_t size, size_t width, hfl_make_batch *cut) {
    const uint8_t *bytes = hfl_take_stream(table, size);
    if (bytes == NULL) {
        return NULL;
    }
    text_column *text = hfl_arena_take(&table->memory, sizeof *text);
    text->column.make_batch = cut;
    text->rest = (hfl_slice){hfl_offset_in(table, bytes), (uint32_t)size};
    text->width = (uint32_t)width;
    return &text->column;
}

hfl_column *hfl_open_text(hfl_table_reader *table, size_t count) {
    (void)count;
    return open_stream(table, hfl_read_varint(table->description), 0, cut_at_ends);
}

hfl_column *hfl_open_fixed(hfl_table_reader *table, size_t count) {
    const size_t width = hfl_read_varint(table->description);
    if (width == 0 || width > table->left.weight / count) {
        return NULL;
    }
    return open_stream(table, count * width, width, cut_by_width);
}
