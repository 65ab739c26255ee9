/* The first step of reading a table: from its encoding to UTF-8. */
#ifndef CLI_CODE_TABLE_ENCODING_H
#define CLI_CODE_TABLE_ENCODING_H

#include "hufflane-code/table/message.h"

/* Fills the empty buffer `text` with UTF-8 that has no NUL and no byte-order mark at its start. */
bool convert_to_utf8(byte_buffer *text, span bytes, table_message *error);

#endif
