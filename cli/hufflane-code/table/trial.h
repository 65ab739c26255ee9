/* The entries of one reading, and whether they all fit it. */
#ifndef CLI_CODE_TABLE_TRIAL_H
#define CLI_CODE_TABLE_TRIAL_H

#include "hufflane-code/table/message.h"
#include "hufflane-code/table/rows.h"

/* What a reading made of the rows. It fits them if `fits` is not 0 and there is no misfit. */
typedef struct {
    table_reading reading; /* at its first row */
    table_message misfit;  /* the first */
    size_t rows, fits, overlong;
    size_t odd, quoted;        /* symbols */
    size_t thousands;          /* values that start with three digits */
    bool has_ranks, counts_up; /* in the first column, where ranks may tie */
} trial;

bool next_entry(table_reading *reading, table_row *row); /* skips comments and repeated headers */

trial try_reading(table_reading reading);

#endif
