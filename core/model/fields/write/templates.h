#ifndef HFL_MODEL_FIELDS_WRITE_TEMPLATES_H
#define HFL_MODEL_FIELDS_WRITE_TEMPLATES_H

#include "model/fields/write/records.h"

/* Writes the templates of the records, their ids and their columns, which may be of the `kinds`. */
void hfl_write_templates(hfl_table_writer *table, const hfl_records *records, size_t context_size,
                         hfl_column_kinds kinds);

/* Writes a column of templates, if the values are a few messages with numbers in them. */
bool hfl_try_messages(hfl_table_writer *table, hfl_slices values);

#endif
