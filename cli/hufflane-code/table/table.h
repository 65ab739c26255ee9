/* Reads tables of weights or codewords as people save and type them. docs/codes.md lists the forms. */
#ifndef CLI_CODE_TABLE_TABLE_H
#define CLI_CODE_TABLE_TABLE_H

#include "hufflane-code/alphabet.h"
#include "hufflane-code/table/message.h"
#include "hufflane-code/table/options.h"

#define TABLE_MIB_MAX 64

/* Fills an empty alphabet, which the caller frees whatever the result. Prints nothing. On success the
 * alphabet has weights that are not all 0, or a prefix code, or both. */
bool table_parse(symbol_set *alphabet, span bytes, table_options options, table_messages *messages);

#endif
