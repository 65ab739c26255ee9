#include "model/fields/read/reader.h"

size_t hfl_fields_read_memory(size_t size) {
    const hfl_allowance most = hfl_allowance_of(hfl_min(size, HFL_TABLE_SIZE_MAX));
    return most.weight + (most.columns + 1) * HFL_COLUMN_MEMORY_MAX;
}

void *hfl_take_weighed(hfl_table_reader *table, size_t count, size_t weight_each) {
    if (!hfl_spend(&table->left.weight, (uint64_t)count * weight_each)) {
        return NULL;
    }
    return hfl_arena_take(&table->memory, count * weight_each + HFL_TEXT_MARGIN);
}

uint8_t *hfl_take_stream(hfl_table_reader *table, size_t size) {
    uint8_t *bytes = hfl_take_weighed(table, size, 1);
    if (bytes == NULL || table->description->failed) {
        return NULL;
    }
    table->status = table->from->stream(table->from, bytes, size, NULL);
    return table->status == HFL_OK ? bytes : NULL;
}

hfl_column *hfl_open_column(hfl_table_reader *table, size_t count) {
    static hfl_column *(*const openers[HFL_COLUMN_KINDS])(hfl_table_reader *, size_t) = {
        [HFL_COLUMN_TEXT] = hfl_open_text,       [HFL_COLUMN_FIXED] = hfl_open_fixed,
        [HFL_COLUMN_NUMBERS] = hfl_open_numbers, [HFL_COLUMN_DICTIONARY] = hfl_open_dictionary,
        [HFL_COLUMN_MIXED] = hfl_open_mixed,     [HFL_COLUMN_TEMPLATES] = hfl_open_templates};
    const unsigned kind = hfl_read_byte(table->description);
    if (kind >= HFL_COLUMN_KINDS) {
        table->status = HFL_ERROR_NEWER_VERSION;
        return NULL;
    }
    if (count == 0 || table->depth == HFL_COLUMN_DEPTH_MAX || !hfl_spend(&table->left.columns, 1)) {
        return NULL;
    }
    table->depth++;
    hfl_column *column = openers[kind](table, count);
    table->depth--;
    if (column != NULL) {
        column->next = column->end = column->batch;
        column->left = count;
        column->opened_before = table->last_opened;
        table->last_opened = column;
    }
    return column;
}

bool hfl_refill(const hfl_table_reader *table, hfl_column *column) {
    const size_t made =
        column->left == 0 ? 0 : column->make_batch(table, column, hfl_min(column->left, HFL_BATCH));
    column->next = column->batch;
    column->end = column->batch + made;
    column->left -= made;
    return made != 0;
}

static bool all_values_are_used(const hfl_table_reader *table) {
    const hfl_column *column = table->last_opened;
    while (column != NULL && column->left == 0 && column->next == column->end) {
        column = column->opened_before;
    }
    return column == NULL;
}

static hfl_status read_table(hfl_table_reader *table, uint8_t *content, size_t size) {
    const size_t records = hfl_read_varint(table->description);
    if (records == 0) {
        return table->from->stream(table->from, content, size, NULL);
    }
    table->end_byte = (uint8_t)hfl_read_byte(table->description);
    if (hfl_read_records(table, records, content, size) && all_values_are_used(table)) {
        return HFL_OK;
    }
    return table->status != HFL_OK ? table->status : HFL_ERROR_CORRUPT;
}

static hfl_reader take_part(hfl_reader *section, size_t size) {
    const uint8_t *bytes = hfl_read_bytes(section, size);
    return bytes != NULL ? hfl_reader_over(bytes, size) : (hfl_reader){section->at, section->at, true};
}

static bool is_used_up(const hfl_reader *part) {
    return !part->failed && hfl_reader_left(part) == 0;
}

hfl_status hfl_fields_read(hfl_reading *from, uint8_t *content) {
    hfl_reader extras = take_part(&from->in->bulk, hfl_read_varint(&from->in->fields));
    hfl_reader description = take_part(&from->in->fields, hfl_read_varint(&from->in->fields));
    const size_t memory_size = hfl_fields_read_memory(from->size);
    const hfl_arena memory = {.base = hfl_take(&from->scratch, memory_size), .used = memory_size};
    for (size_t done = 0; done < from->size;) {
        const size_t size = hfl_read_varint(&description);
        if (size == 0 || size > hfl_min(from->size - done, HFL_TABLE_SIZE_MAX)) {
            return HFL_ERROR_CORRUPT;
        }
        hfl_table_reader table = {.from = from,
                                  .description = &description,
                                  .extras = &extras,
                                  .memory = hfl_arena_afresh(&memory),
                                  .left = hfl_allowance_of(size)};
        const hfl_status status = read_table(&table, content + done, size);
        hfl_arena_afresh(&memory); /* which takes back the red zones of a fuzzing build */
        if (status != HFL_OK) {
            return status;
        }
        done += size;
    }
    return is_used_up(&description) && is_used_up(&extras) ? HFL_OK : HFL_ERROR_CORRUPT;
}
