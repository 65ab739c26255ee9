/* Each shape makes rows of cells from the lines. */
#ifndef CLI_CODE_TABLE_ROWS_H
#define CLI_CODE_TABLE_ROWS_H

#include "hufflane-code/table/cells.h"
#include "hufflane-code/table/lines.h"
#include "hufflane-code/table/options.h"
#include "hufflane-code/table/roles.h"

#define LINES_ACROSS_MAX 6
#define CELLS_MAX 32
#define NO_COLUMN CELLS_MAX

typedef struct {
    table_cell cells[CELLS_MAX + 1]; /* empty from `count` on */
    size_t count;
    table_line line;
} table_row;

typedef enum {
    SHAPE_DOWN,   /* each line is a row */
    SHAPE_LIST,   /* each pair of "a 5, b 2" is a row */
    SHAPE_ACROSS, /* each line is a column */
    SHAPE_VALUES  /* each value is a row: one a line, or all in one */
} table_shape;

typedef struct {
    size_t count, symbols, values, weights; /* NO_COLUMN for the symbols numbers them from 1 */
    bool has_both;                          /* the values are a code, and there are weights beside it */
    bool ranked;                            /* the first column counts the rows */
    bool has_header, is_guess;              /* neither, if --columns gave the plan */
    column_role value_role, weight_role;
} column_plan;

/* One way to read a table, and how far it has come. */
typedef struct {
    const table_options *options;
    table_shape shape;
    const char *separator;
    column_plan plan;
    table_lines lines;                 /* those not yet begun */
    table_line rest[LINES_ACROSS_MAX]; /* what is left of those that were */
    span title;                        /* the line above the entries, which may be repeated among them */
    bool in_summary;                   /* past the rows that `build` printed */
} table_reading;

bool next_row(table_reading *reading, table_row *row); /* the first row across holds the labels */
void remove_cell(table_row *row, size_t column);

#endif
