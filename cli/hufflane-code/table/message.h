/* What the reader has to say about a table. */
#ifndef CLI_CODE_TABLE_MESSAGE_H
#define CLI_CODE_TABLE_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>

/* Safe to print. The text is empty where there is nothing to say. */
typedef struct {
    size_t line; /* 0 for the table as a whole */
    char text[400];
} table_message;

typedef struct {
    table_message error;
    /* What a successful reading did that the user may not expect. */
    table_message encoding, title, total, doubt, rounded;
} table_messages;

/* Returns false, so that a function can fail in one statement. */
bool set_message(table_message *message, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
