/* The last step of reading a table: its column of values, one for each symbol, to weights or codewords. */
#ifndef CLI_CODE_TABLE_VALUES_H
#define CLI_CODE_TABLE_VALUES_H

#include "hufflane-code/table/message.h"

/* `are_counts` says that the header calls them so, which settles that "1,234" is a whole number. */
bool read_weights(symbol_set *alphabet, const span *values, char decimal_mark, bool are_counts,
                  table_messages *messages);

bool read_codewords(symbol_set *alphabet, const span *values, table_message *error);

/* For a table that does not say which it holds. Fails if it could be either. */
bool infer_kind(table_kind *kind, const symbol_set *alphabet, const span *values, table_messages *messages);

/* Fails if the values look like a code. */
bool may_be_weights(const symbol_set *alphabet, const span *values, table_message *error);

#endif
