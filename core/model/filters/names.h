/* Filters as people write them, such as "pairs" or "delta8:3+row640+colour". docs/library.md lists them. */
#ifndef HFL_MODEL_FILTERS_NAMES_H
#define HFL_MODEL_FILTERS_NAMES_H

#include "model/filters/filter.h"

enum {
    HFL_FILTER_NAME_SIZE = sizeof "delta32:32+be+decimal10+row524288+colour+order3+columns"
};

typedef struct {
    bool automatic;
    hfl_filter forced; /* if not automatic */
} hfl_filter_choice;

/* Reads the `filter` option; NULL means "auto". Fails with HFL_ERROR_FILTER_UNKNOWN. */
hfl_status hfl_filter_choice_parse(hfl_filter_choice *choice, const char *name);

void hfl_filter_name(char name[HFL_FILTER_NAME_SIZE], const hfl_filter *filter);

#endif
