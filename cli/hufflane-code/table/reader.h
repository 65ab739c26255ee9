/* The steps of table_parse: bytes to lines and cells, these to entries, and their values to numbers. */
#ifndef CLI_CODE_TABLE_READER_H
#define CLI_CODE_TABLE_READER_H

#include "hufflane-code/show.h"
#include "hufflane-code/table/table.h"

#define LINES_MAX ((size_t)2 * ALPHABET_SYMBOLS_MAX)
#define CELLS_MAX 32
#define NO_COLUMN CELLS_MAX
#define BLANKS " "      /* as a separator: any run of blanks */
#define WHOLE_LINE "\n" /* as a separator: none */

typedef struct {
    span text;
    size_t number; /* from 1 */
} table_line;

typedef struct {
    table_line *at;
    size_t count;
    bool bracketed; /* it was a literal of JSON or Python */
    bool from_uniq; /* every line starts with a count, padded as by `uniq -c` */
} table_lines;

typedef struct {
    span text;    /* without its quotes and the blanks around it */
    span written; /* with its quotes; a lone blank is kept too */
} table_cell;

typedef struct {
    table_cell cells[CELLS_MAX + 1]; /* empty from `count` on */
    size_t count;
    table_line line;
} table_row;

typedef enum {
    SHAPE_DOWN,   /* each line is a row */
    SHAPE_LIST,   /* each pair of "a 5, b 2" is a row */
    SHAPE_ACROSS, /* each line is a column */
    SHAPE_COLUMN  /* each line is one value */
} table_shape;

/* What a header says of a column. */
typedef enum {
    COLUMN_UNKNOWN,
    COLUMN_SYMBOLS,
    COLUMN_WEIGHTS,
    COLUMN_COUNTS, /* whole numbers, which settles what "1,234" is */
    COLUMN_CODEWORDS,
    COLUMN_LENGTHS,
    COLUMN_BITS /* codewords or lengths */
} column_role;

typedef struct {
    size_t count;
    size_t symbols;         /* NO_COLUMN numbers them from 1 */
    size_t values, weights; /* the second only beside a code */
    bool ranked;            /* the first column counts the rows */
    bool has_header;
    bool by_letter; /* the header names the values as "f" or "p", which may be symbols */
    column_role value_role, weight_role;
} column_plan;

/* One way to read a table, and how far it has come. */
typedef struct {
    const table_options *options;
    table_shape shape;
    const char *separator;
    column_plan plan;
    table_lines lines;  /* those not yet begun */
    table_line rest[6]; /* what is left of those that were */
    span title;         /* the line above the entries, which may be repeated among them */
    bool in_summary;    /* past the rows that `build` printed */
} table_reading;

/* What a reading made of the rows. It fits them if `fits` is not 0 and there is no misfit. */
typedef struct {
    table_reading reading; /* at its first row */
    table_message misfit;  /* the first */
    size_t rows, fits, overlong;
    size_t quoted;    /* symbols */
    size_t thousands; /* values that start with three digits */
    bool counts_up;   /* each symbol is a number, one more than the last */
} trial;

/* Fills the empty buffer `text` with UTF-8 that has no NUL, and puts a terminator after it. */
bool convert_to_utf8(byte_buffer *text, span bytes, const char *named, table_messages *messages);
size_t count_line_breaks(span text);

/* Leaves out the first `skip` lines, empty rows, rules, bullets and the brackets around a literal. It stops
 * once it has more than LINES_MAX. The caller frees `at`. */
table_lines split_lines(span text, size_t skip);

/* Whether a digit stands anywhere but in a name such as "s1". */
bool holds_number(span text);

/* Moves `line` past its first cell and the separator after that. */
table_cell take_cell(span *line, const char *separator);

/* Replaces the contents of `out` by the bytes that a cell stands for. In a literal, \xHH is a character. */
void unescape_cell(byte_buffer *out, table_cell cell, bool in_literal);

/* Under blanks, the last of `most` cells takes all that is left. The first row across holds the labels. */
bool next_row(table_reading *reading, size_t most, table_row *row);

/* Plans the columns by their names in the first row, and by --columns, for which it need be no header. */
bool plan_columns(column_plan *plan, const table_row *names, const table_reading *reading);

/* How much speaks against a line's being a title. Above 0, only a header below it can say that it is. */
#define SURELY_AN_ENTRY 100
size_t weigh_line(span line);

/* Skips comments and repeated headers. */
bool next_entry(table_reading *reading, table_row *row);
trial try_reading(table_reading reading);
bool choose_reading(trial *chosen, table_lines lines, const table_options *options, table_messages *messages);

/* The value is digits * 10^exponent, a percentage being a hundredth of what is written. */
typedef struct {
    uint64_t digits;
    int exponent;
    bool is_percentage;
} decimal;

/* Returns what is wrong with it, or NULL. Whichever of '.' and ',' is not the mark may separate thousands. */
const char *parse_number(decimal *result, span text, char decimal_mark);

/* Whether it has the form of a number or a codeword, even if that cannot be used. */
bool is_value(span text);

/* These take one value for each symbol. Lengths give the canonical code. */
bool read_weights(symbol_set *alphabet, const span *values, column_role role, char mark,
                  table_messages *messages);
bool read_code(symbol_set *alphabet, const span *values, column_role role, table_message *error);

/* For a column that has no known name. Fails if it could hold weights as well as codewords. */
bool infer_role(column_role *role, const symbol_set *alphabet, const span *values, table_kind kind,
                table_messages *messages);

/* Returns false, so that a function can fail in one statement. */
bool set_message(table_message *message, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
