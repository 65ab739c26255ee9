/* The values of a table, once its reading is chosen. */
#ifndef CLI_CODE_TABLE_COLUMN_H
#define CLI_CODE_TABLE_COLUMN_H

#include "hufflane-code/alphabet.h"
#include "hufflane-code/table/message.h"
#include "hufflane-code/table/roles.h"

/* One value for each symbol of the alphabet. */
typedef struct {
    symbol_set *alphabet;
    span *values;
    column_role role;
    bool may_end_in_total; /* as a spreadsheet may; in a literal of JSON or Python, every key is a symbol */
} table_column;

/* Blames the value of symbol `i`, and returns false. */
bool reject_value(table_column column, size_t i, const char *noun, const char *fault, table_message *error);

#endif
