/* From the patterns that a column's numbers were read in, to the way in which they are printed again. */
#ifndef HFL_MODEL_FIELDS_WRITE_SPELLING_H
#define HFL_MODEL_FIELDS_WRITE_SPELLING_H

#include "model/fields/write/writer.h"

typedef struct {
    /* Turns the digits that were read into the column's integer. It is 0 for a pattern without digits, whose
     * values are not numbers. */
    uint64_t factor;
    uint32_t traits;
    uint8_t hidden;
    uint8_t family;
} hfl_pattern_use;

/* `counts` has the number of values of each pattern. Returns the number of families. */
size_t hfl_plan_spelling(hfl_pattern_use uses[HFL_PATTERNS_MAX], const hfl_pattern_index *index,
                         const uint32_t *counts);

void hfl_write_spelling(hfl_table_writer *table, const hfl_pattern_use *uses, const hfl_pattern_index *index);

#endif
