/* Finds out how a table is laid out: its separator, its header and which column is which. */
#ifndef CLI_CODE_TABLE_LAYOUT_H
#define CLI_CODE_TABLE_LAYOUT_H

#include "hufflane-code/table/fields.h"
#include "hufflane-code/table/table.h"

/* What a header says of a column. */
typedef enum {
    COLUMN_UNKNOWN,
    COLUMN_SYMBOLS,
    COLUMN_WEIGHTS,
    COLUMN_COUNTS, /* weights that are whole numbers */
    COLUMN_CODEWORDS
} column_role;

typedef struct {
    char separator;
    size_t columns;
    size_t symbol_column;
    size_t value_column;
    column_role value_role;
    span header;        /* empty unless its names are known */
    size_t header_line; /* 0 likewise */
} table_layout;

typedef struct {
    table_field symbol;
    span value;
    size_t columns; /* that the line has */
} table_row;

table_layout detect_layout(line_reader lines, table_kind kind);

/* What the line lacks is left empty. */
table_row split_row(const table_layout *layout, span line);

/* Whether the row has a symbol, something like a number, and no more columns than it should. */
bool is_entry(const table_layout *layout, table_row row);

/* Whether the line would be an entry for one character under any separator. */
bool resembles_entry(span line);

bool is_one_character(span text);

#endif
