/* Reading a table. All its streams are decoded first, as its columns are opened. Each column then makes its
 * values a batch at a time, when the column above it runs out, so that they stay in the first-level cache. */
#ifndef HFL_MODEL_FIELDS_READ_READER_H
#define HFL_MODEL_FIELDS_READ_READER_H

#include "model/fields/fields.h"
#include "model/fields/format.h"

enum {
    HFL_BATCH = HFL_PRINT_MAX,
    /* What a column may take of the memory besides its weight: its own struct, and the margins and gaps of
     * the few parts that it takes. */
    HFL_COLUMN_SIZE_MAX = 6 * 1024,
    HFL_COLUMN_MEMORY_MAX = HFL_COLUMN_SIZE_MAX + 1536
};

typedef struct hfl_column hfl_column;

typedef struct {
    const hfl_reading *from;
    hfl_reader *description;
    hfl_reader *extras;
    /* Slices count from the base of this. HFL_TEXT_MARGIN bytes can be read after any of them. */
    hfl_arena memory;
    hfl_allowance left;
    uint8_t end_byte;
    unsigned depth;
    hfl_column *last_opened;
    hfl_status status; /* why a call failed, unless the table is simply corrupt */
} hfl_table_reader;

/* Puts 1 to `count` values in the column's batch, and returns how many; 0 on failure. The values of the batch
 * before may be overwritten. */
typedef size_t hfl_make_batch(const hfl_table_reader *table, hfl_column *column, size_t count);

/* The first member of each kind of column. */
struct hfl_column {
    const hfl_slice *next;
    const hfl_slice *end;
    size_t left; /* values that are in no batch yet */
    hfl_make_batch *make_batch;
    hfl_column *opened_before;
    hfl_slice batch[HFL_BATCH];
};

/* All that follow return NULL or false on failure. */

/* Memory that the table's weight pays for. */
void *hfl_take_weighed(hfl_table_reader *table, size_t count, size_t weight_each);
uint8_t *hfl_take_stream(hfl_table_reader *table, size_t size);

static inline uint32_t hfl_offset_in(const hfl_table_reader *table, const uint8_t *at) {
    return (uint32_t)(at - table->memory.base);
}

/* Cuts a value that `end_byte` ends from the front of `text`. */
bool hfl_cut_text(const hfl_table_reader *table, hfl_slice *text, hfl_slice *value);

hfl_column *hfl_open_column(hfl_table_reader *table, size_t count);
bool hfl_refill(const hfl_table_reader *table, hfl_column *column);

static inline bool hfl_has_value(const hfl_table_reader *table, hfl_column *column) {
    return HFL_LIKELY(column->next != column->end) || hfl_refill(table, column);
}

/* Each reads what follows the kind of a column of `count` values, and sets `make_batch`. */
hfl_column *hfl_open_text(hfl_table_reader *table, size_t count);
hfl_column *hfl_open_fixed(hfl_table_reader *table, size_t count);
hfl_column *hfl_open_numbers(hfl_table_reader *table, size_t count);
hfl_column *hfl_open_dictionary(hfl_table_reader *table, size_t count);
hfl_column *hfl_open_mixed(hfl_table_reader *table, size_t count);
hfl_column *hfl_open_templates(hfl_table_reader *table, size_t count);

/* Reads the templates of the table itself, and joins their `count` records into exactly `size` bytes. */
bool hfl_read_records(hfl_table_reader *table, size_t count, uint8_t *content, size_t size);

#endif
