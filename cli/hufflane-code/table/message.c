#include "hufflane-code/table/message.h"

#include <stdarg.h>
#include <stdio.h>

bool set_message(table_message *message, size_t line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message->text, sizeof message->text, format, arguments);
    va_end(arguments);
    message->line = line;
    return false;
}
