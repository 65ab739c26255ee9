/* What a header says of the columns. */
#ifndef CLI_CODE_TABLE_HEADER_H
#define CLI_CODE_TABLE_HEADER_H

#include "hufflane-code/table/rows.h"

/* Plans the columns by their names in the first row, and by --columns, for which it need be no header. */
bool plan_columns(column_plan *plan, table_row names, table_reading below);

#endif
