/* The bytes of a table to text. */
#ifndef CLI_CODE_TABLE_ENCODING_H
#define CLI_CODE_TABLE_ENCODING_H

#include "hufflane-code/span.h"
#include "hufflane-code/table/message.h"

/* Writes UTF-8 that has no NUL into `text`, which is zeroed and has room for four times the bytes. */
bool convert_to_utf8(char *text, span bytes, const char *named, table_messages *messages);

#endif
