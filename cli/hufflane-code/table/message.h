#ifndef CLI_CODE_TABLE_MESSAGE_H
#define CLI_CODE_TABLE_MESSAGE_H

#include "hufflane-code/show.h"
#include "hufflane-code/table/table.h"

/* Returns false, so that a function can fail in one statement. */
bool set_message(table_message *message, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
