/* The two tables, and the names by which users know their rows. */
#ifndef HFL_MODEL_METHODS_H
#define HFL_MODEL_METHODS_H

#include "model/method.h"
#include "model/values/names.h"

extern const hfl_method hfl_blocks_coder, hfl_matches_coder, hfl_sorted_coder;
extern const hfl_method hfl_pairs_transform, hfl_sparse_transform, hfl_sequence_transform,
    hfl_values_transform, hfl_divisor_transform, hfl_machine_code_transform, hfl_fields_transform;

/* The coders and then the transforms, which is the order in which they propose; NULL past the last. */
const hfl_method *hfl_method_at(size_t index);

typedef struct {
    bool automatic;
    hfl_form forced; /* if not automatic */
} hfl_filter_choice;

/* Reads the `filter` option; NULL means "auto". Fails with HFL_ERROR_FILTER_UNKNOWN. */
hfl_status hfl_filter_choice_parse(hfl_filter_choice *choice, const char *name);

/* The name is a constant, or else lies in `room`. */
const char *hfl_form_name(char room[HFL_SHAPE_NAME_SIZE], const hfl_form *form);

#endif
