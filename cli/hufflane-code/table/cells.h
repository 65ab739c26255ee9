/* The cells of a line, with their quotes and escapes. */
#ifndef CLI_CODE_TABLE_CELLS_H
#define CLI_CODE_TABLE_CELLS_H

#include "hufflane-code/span.h"

#define BLANKS " "      /* as a separator: any run of blanks */
#define WHOLE_LINE "\n" /* as a separator: none */
#define IS_BLANKS(separator) (strcmp(separator, BLANKS) == 0)

typedef struct {
    span text;    /* without its quotes and the blanks around it */
    span written; /* with its quotes; a lone blank is kept too */
    bool quoted;
} table_cell;

/* Moves `line` past its first cell and the separator after that. */
table_cell take_cell(span *line, const char *separator);
/* The bytes that a cell stands for, in `room` of its size. In a literal, \xHH is a character. */
span unescape_cell(char *room, table_cell cell, bool in_literal);

#endif
