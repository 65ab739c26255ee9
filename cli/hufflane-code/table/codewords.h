/* A column of codewords or lengths to a code. */
#ifndef CLI_CODE_TABLE_CODEWORDS_H
#define CLI_CODE_TABLE_CODEWORDS_H

#include "hufflane-code/table/column.h"
#include "hufflane-code/table/options.h"

bool read_code(table_column column, table_message *error); /* lengths give the canonical code */
/* For a column that has no known name. Fails if it could hold weights as well as codewords. */
bool infer_role(table_column *column, table_kind kind, table_messages *messages);

#endif
