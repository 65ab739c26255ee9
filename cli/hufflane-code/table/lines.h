/* The lines of a table that may hold entries. */
#ifndef CLI_CODE_TABLE_LINES_H
#define CLI_CODE_TABLE_LINES_H

#include "hufflane-code/alphabet.h"

#define LINES_MAX ((size_t)2 * ALPHABET_SYMBOLS_MAX)
#define OPENERS "{[("
#define CLOSERS "}])"

typedef struct {
    span text;
    size_t number; /* from 1 */
} table_line;

typedef struct {
    table_line *at;
    size_t count;
    bool bracketed;   /* it was a literal of JSON or Python */
    bool are_lengths; /* and named so, as in "lengths = [2, 1, 2]" */
    bool from_uniq;   /* most lines start with a count, padded as by `uniq -c` */
} table_lines;

/* Leaves out the first `skip` lines, empty rows, rules, frames, bullets and the brackets around a literal.
 * It stops once it has more than LINES_MAX. The caller frees `at`. */
table_lines split_lines(span text, size_t skip);
size_t count_line_breaks(span text);

#endif
