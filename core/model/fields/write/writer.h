/* Writing a table: its description, its extra bits and its streams, in the order in which they are read. */
#ifndef HFL_MODEL_FIELDS_WRITE_WRITER_H
#define HFL_MODEL_FIELDS_WRITE_WRITER_H

#include "model/cost.h"
#include "model/fields/fields.h"
#include "model/fields/format.h"
#include "model/fields/split/habits.h"

typedef struct {
    hfl_split *into;
    size_t streams_max;
    size_t stream_size_max;
    hfl_marked_text text; /* all values are slices of it */
    uint8_t end_byte;     /* which it lacks */
    hfl_allowance left;
    unsigned depth;
    size_t entry_extras; /* as in hfl_fields_split */
    /* Memory or an allowance ran out. That is sticky, and the table is then begun again. */
    bool failed;
} hfl_table_writer;

typedef struct {
    const hfl_slice *slices;
    size_t count;
} hfl_slices;

/* A set of hfl_column_kind. */
typedef unsigned hfl_column_kinds;

enum {
    HFL_ANY_COLUMN = (1 << HFL_COLUMN_KINDS) - 1,
    /* Samples are runs of this many values, so that they show what neighbours have in common. */
    HFL_SAMPLE_RUN = 16,
    HFL_FETCH_AHEAD = 16
};

static inline hfl_column_kinds hfl_without(hfl_column_kinds kinds, hfl_column_kind kind) {
    return kinds & ~(1U << kind);
}

static inline hfl_writer *hfl_description(const hfl_table_writer *table) {
    return &table->into->header.fields;
}

/* Streams are taken from the end of the scratch, and stay. Working memory is borrowed from its front, and
 * given back by restoring scratch->at. Both have HFL_TEXT_MARGIN to spare, and are NULL on failure. Running
 * out changes the output, so no size may depend on the machine's word. */
uint8_t *hfl_add_stream(hfl_table_writer *table, size_t size);
void *hfl_borrow(hfl_table_writer *table, size_t size);

static inline void hfl_weigh(hfl_table_writer *table, size_t weight) {
    table->failed |= !hfl_spend(&table->left.weight, weight);
}

static inline size_t hfl_entropy_bits(const hfl_table_writer *table, const uint32_t counts[HFL_SYMBOLS]) {
    return (size_t)(table->into->kernels->entropy.entropy_cost(counts) >> HFL_COST_SHIFT);
}

/* Where sample `i` of `samples` lies among `count` values. Either all are sampled, or whole runs. */
static inline size_t hfl_sample_place(size_t i, size_t samples, size_t count) {
    return i + i / HFL_SAMPLE_RUN * ((count - samples) / hfl_divide_up(samples, HFL_SAMPLE_RUN));
}

/* The values of a column lie far apart in the text, so a loop that is at value `i` asks for a later one. */
HFL_INLINE void hfl_fetch_ahead(const uint8_t *text, const hfl_slice *values, size_t i, size_t count) {
    __builtin_prefetch(text + values[hfl_min(i + HFL_FETCH_AHEAD, count - 1)].at);
}

static inline size_t hfl_size_of_values(hfl_slices values) {
    size_t size = 0;
    for (size_t i = 0; i < values.count; i++) {
        size += values.slices[i].size;
    }
    return size;
}

/* Chooses among the `kinds`, or text, and writes a column. The caller has paid for it from the allowance. */
void hfl_write_column(hfl_table_writer *table, hfl_slices values, hfl_column_kinds kinds);

#endif
