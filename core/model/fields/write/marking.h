#ifndef HFL_MODEL_FIELDS_WRITE_MARKING_H
#define HFL_MODEL_FIELDS_WRITE_MARKING_H

#include "model/fields/write/writer.h"

/* Gives the table its text, of up to `size` bytes, with marks in borrowed memory and an end byte. Returns how
 * many bytes lack that, which is how many it marks. */
size_t hfl_mark_text(hfl_table_writer *table, const uint8_t *bytes, size_t size, const hfl_habit *habit);

#endif
