/* Records, each as its values and the id of its skeleton. A skeleton is the text around the values, in pieces
 * that each end with the table's end byte. */
#ifndef HFL_MODEL_FIELDS_WRITE_RECORDS_H
#define HFL_MODEL_FIELDS_WRITE_RECORDS_H

#include "model/fields/write/interner.h"

enum {
    /* A table ends at either of these, which bounds the memory for one of its columns. */
    HFL_TABLE_RECORDS_MAX = 128 * 1024,
    HFL_TABLE_VALUES_MAX = 512 * 1024
};

typedef struct {
    size_t count;
    size_t last_width; /* the number of values in the last record */
    uint32_t *ids;
    hfl_interner skeletons;
    uint8_t *skeleton_text;
    size_t skeleton_size; /* of all the distinct ones, which lie in order */
    size_t piece_count;   /* in those */
    /* These are taken from the end of the scratch, to be given back once they are sorted into columns. */
    hfl_slice *values;
    size_t value_count;
    uint8_t *scratch_end;
} hfl_records;

/* Splits the table's text by its habit, from `start` up to `limit`. Returns where it stopped. */
size_t hfl_split_table(hfl_table_writer *table, hfl_records *records, size_t start, size_t limit);

/* Splits each value as a message. False if that makes too many values, and on failure. */
bool hfl_split_messages(hfl_table_writer *table, hfl_records *records, hfl_slices messages);

#endif
