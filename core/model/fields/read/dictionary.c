#include "model/fields/read/integers.h"

typedef struct {
    hfl_column column;
    hfl_id_reader ids;
    hfl_slice *entries;
} dictionary_column;

static size_t look_up_batch(const hfl_table_reader *table, hfl_column *column, size_t count) {
    (void)table;
    dictionary_column *dictionary = (dictionary_column *)column;
    uint64_t ids[HFL_BATCH];
    if (!hfl_next_ids(&dictionary->ids, ids, count)) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        column->batch[i] = dictionary->entries[ids[i]];
    }
    return count;
}

/* A column's values last only as long as their batch, so the entries are copied. */
static bool read_entries(hfl_table_reader *table, hfl_slice *entries, size_t count, size_t size) {
    uint8_t *at = hfl_take_weighed(table, size, 1);
    hfl_column *column = at != NULL ? hfl_open_column(table, count) : NULL;
    if (column == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (!hfl_has_value(table, column) || !hfl_spend(&size, column->next->size)) {
            return false;
        }
        const hfl_slice value = *column->next++;
        hfl_copy_text(at, table->memory.base + value.at, value.size);
        entries[i] = (hfl_slice){hfl_offset_in(table, at), value.size};
        at += value.size;
    }
    return size == 0;
}

hfl_column *hfl_open_dictionary(hfl_table_reader *table, size_t count) {
    const size_t entry_count = hfl_read_varint(table->description);
    const size_t size = hfl_read_varint(table->description);
    dictionary_column *dictionary = hfl_arena_take(&table->memory, sizeof *dictionary);
    dictionary->column.make_batch = look_up_batch;
    dictionary->entries = hfl_take_weighed(table, entry_count, HFL_ENTRY_WEIGHT);
    const bool sound = dictionary->entries != NULL &&
                       hfl_open_ids(table, &dictionary->ids, count, entry_count) &&
                       read_entries(table, dictionary->entries, entry_count, size);
    return sound ? &dictionary->column : NULL;
}
