/* Text to lines, and lines to fields. */
#ifndef CLI_CODE_TABLE_FIELDS_H
#define CLI_CODE_TABLE_FIELDS_H

#include "hufflane-code/span.h"

typedef struct {
    span rest;
    size_t number; /* of the line last taken, from 1 */
    size_t breaks; /* line breaks before `rest` */
    bool is_list;  /* as "a 1, b 2" is: each item counts as a line */
} line_reader;

size_t count_line_breaks(span text);

/* The next line that holds more than blanks, separators, a rule, a Markdown fence or Excel's "sep=;". */
bool next_line(line_reader *lines, span *line);

/* The same lines, cut off `size` bytes after the start of the next. */
line_reader first_lines(line_reader lines, size_t size);

enum {
    FIELDS_MAX = 32,
    /* As a separator: any run of blanks. */
    BLANKS = ' '
};

typedef struct {
    span text; /* without its quotes and the blanks around it */
    span raw;  /* everything between the separators */
    bool quoted;
} table_field;

/* Splits into at most `most` fields, the last taking all that is left, and drops empty ones at the end.
 * Returns how many there are. */
size_t split_fields(table_field *fields, size_t most, span line, char separator);

/* Without the spaces, tabs and no-break spaces around it. */
span trim(span text);

#endif
