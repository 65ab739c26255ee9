/* A column as numbers, mixed with the values that are none. */
#ifndef HFL_MODEL_FIELDS_WRITE_NUMBERS_H
#define HFL_MODEL_FIELDS_WRITE_NUMBERS_H

#include "model/fields/write/spelling.h"

typedef struct {
    hfl_pattern_index index;
    hfl_pattern_use uses[HFL_PATTERNS_MAX + 1]; /* the last is for values whose pattern is not in the index */
    uint8_t *patterns;                          /* of each value */
    size_t family_count;
    uint64_t *integers; /* of the values that are numbers */
    size_t count;
    bool summed;
    size_t price; /* in bits */
} hfl_number_plan;

/* Plans from a sample, in borrowed memory. NULL if the values are not numbers. */
hfl_number_plan *hfl_plan_numbers(hfl_table_writer *table, hfl_slices values);

/* Puts all the values in the place of the sample. False on failure. */
bool hfl_read_numbers(hfl_table_writer *table, hfl_number_plan *plan, hfl_slices values);

/* Uses up the plan. */
void hfl_write_numbers(hfl_table_writer *table, hfl_number_plan *plan);

static inline bool hfl_is_number(const hfl_number_plan *plan, size_t value) {
    return plan->uses[plan->patterns[value]].factor != 0;
}

#endif
