/* Fields: text records as templates and columns. The format knows nothing of CSV, JSON or FASTQ, so any bytes
 * come back. Only split/ knows such habits; write/ chooses how to store each column, and read/ follows. */
#ifndef HFL_MODEL_FIELDS_FIELDS_H
#define HFL_MODEL_FIELDS_FIELDS_H

#include "model/method.h"

/* As in the transform's row. `entry_extras` gets the bytes of extra bits that belong to entries of
 * dictionaries. */
bool hfl_fields_split(hfl_split *into, const hfl_stream *stream, size_t *entry_extras);
size_t hfl_fields_split_memory(size_t size);
hfl_status hfl_fields_read(hfl_reading *from, uint8_t *content);
size_t hfl_fields_read_memory(size_t size);

#endif
