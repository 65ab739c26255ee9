/* A column as its distinct values, the entries, and an id for each value. */
#ifndef HFL_MODEL_FIELDS_WRITE_DICTIONARY_H
#define HFL_MODEL_FIELDS_WRITE_DICTIONARY_H

#include "model/fields/write/integers.h"

typedef struct {
    hfl_slices entries; /* none if too few values repeat */
    size_t size;        /* of the entries together */
    hfl_id_plan ids;
} hfl_dictionary_plan;

/* In borrowed memory. It gives up once more than `new_percent` of the first values are new, or there are more
 * than `most` entries. */
hfl_dictionary_plan hfl_plan_dictionary(hfl_table_writer *table, hfl_slices values, size_t new_percent,
                                        size_t most);

/* All but the column of the entries. */
void hfl_write_dictionary(hfl_table_writer *table, const hfl_dictionary_plan *plan);

#endif
