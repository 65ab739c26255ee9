/* Backslash escapes and doubled quotes. An unknown escape stands for itself. */
#ifndef CLI_CODE_TABLE_UNESCAPE_H
#define CLI_CODE_TABLE_UNESCAPE_H

#include "hufflane-code/memory.h"
#include "hufflane-code/table/fields.h"

/* Replaces the contents of `out` by the bytes that a field stands for. */
void unescape_field(byte_buffer *out, table_field field);

#endif
