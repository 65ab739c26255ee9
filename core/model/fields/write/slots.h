/* The values of records, sorted into the columns of their slots. */
#ifndef HFL_MODEL_FIELDS_WRITE_SLOTS_H
#define HFL_MODEL_FIELDS_WRITE_SLOTS_H

#include "model/fields/write/links.h"

typedef enum {
    HFL_SLOT_KEPT,
    HFL_SLOT_CONSTANT, /* its one value becomes part of the templates */
    HFL_SLOT_MERGED    /* its values, and the text before them, have become part of the slot before */
} hfl_slot_fate;

typedef struct {
    hfl_slice *values;
    size_t count;
    hfl_slot_fate fate;
    bool repeats;    /* a sample has shown that it suits a dictionary */
    bool has_merged; /* others into itself */
    uint8_t number;  /* among those that are kept */
} hfl_slot_column;

/* One for each column of the links, in borrowed memory; NULL on failure. */
hfl_slot_column *hfl_fill_columns(hfl_table_writer *table, const hfl_records *records,
                                  const hfl_links *links);

/* Merges neighbours that are no dearer as one entry of a dictionary than apart, such as a page and its size.
 * What they have in common is then stored once, and there are fewer values to decode. */
void hfl_merge_columns(hfl_table_writer *table, hfl_slot_column *columns, const hfl_records *records,
                       const hfl_links *links);

/* Writes the text and the links of the templates. This may lengthen the values of the columns. */
void hfl_write_pieces(hfl_table_writer *table, const hfl_records *records, const hfl_links *links,
                      hfl_slot_column *columns);

#endif
