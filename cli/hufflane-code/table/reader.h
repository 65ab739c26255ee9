/* The steps of table_parse: bytes to lines and cells, these to entries, and their values to numbers. */
#ifndef CLI_CODE_TABLE_READER_H
#define CLI_CODE_TABLE_READER_H

#include "hufflane-code/show.h"
#include "hufflane-code/table/table.h"

#define LINES_MAX ((size_t)2 * ALPHABET_SYMBOLS_MAX)
#define LINES_ACROSS_MAX 6
#define CELLS_MAX 32
#define NO_COLUMN CELLS_MAX
#define BLANKS " "      /* as a separator: any run of blanks */
#define WHOLE_LINE "\n" /* as a separator: none */
#define IS_BLANKS(separator) (strcmp(separator, BLANKS) == 0)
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

typedef struct {
    span text;    /* without its quotes and the blanks around it */
    span written; /* with its quotes; a lone blank is kept too */
    bool quoted;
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
    SHAPE_VALUES  /* each value is a row: one a line, or all in one */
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
    size_t count, symbols, values, weights; /* NO_COLUMN for the symbols numbers them from 1 */
    bool has_both;                          /* the values are a code, and there are weights beside it */
    bool ranked;                            /* the first column counts the rows */
    bool has_header, is_guess;              /* neither, if --columns gave the plan */
    column_role value_role, weight_role;
} column_plan;

/* One way to read a table, and how far it has come. */
typedef struct {
    const table_options *options;
    table_shape shape;
    const char *separator;
    column_plan plan;
    table_lines lines;                 /* those not yet begun */
    table_line rest[LINES_ACROSS_MAX]; /* what is left of those that were */
    span title;                        /* the line above the entries, which may be repeated among them */
    bool in_summary;                   /* past the rows that `build` printed */
} table_reading;

/* What a reading made of the rows. It fits them if `fits` is not 0 and there is no misfit. */
typedef struct {
    table_reading reading; /* at its first row */
    table_message misfit;  /* the first */
    size_t rows, fits, overlong;
    size_t odd, quoted;        /* symbols */
    size_t thousands;          /* values that start with three digits */
    bool has_ranks, counts_up; /* in the first column, where ranks may tie */
} trial;

/* Writes UTF-8 that has no NUL into `text`, which is zeroed and has room for four times the bytes. */
bool convert_to_utf8(char *text, span bytes, const char *named, table_messages *messages);

/* Leaves out the first `skip` lines, empty rows, rules, frames, bullets and the brackets around a literal.
 * It stops once it has more than LINES_MAX. The caller frees `at`. */
table_lines split_lines(span text, size_t skip);
size_t count_line_breaks(span text);
bool holds_number(span text); /* a digit anywhere but in a name such as "s1" */

/* Moves `line` past its first cell and the separator after that. */
table_cell take_cell(span *line, const char *separator);
/* The bytes that a cell stands for, in `room` of its size. In a literal, \xHH is a character. */
span unescape_cell(char *room, table_cell cell, bool in_literal);

bool next_row(table_reading *reading, table_row *row);   /* the first row across holds the labels */
bool next_entry(table_reading *reading, table_row *row); /* skips comments and repeated headers */
void remove_cell(table_row *row, size_t column);

column_role role_of(span name);
/* Plans the columns by their names in the first row, and by --columns, for which it need be no header. */
bool plan_columns(column_plan *plan, table_row names, table_reading below);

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
bool is_value(span text); /* has the form of a number or a codeword, even if that cannot be used */

/* One value for each symbol of the alphabet. */
typedef struct {
    symbol_set *alphabet;
    span *values;
    column_role role;
    bool may_end_in_total; /* as a spreadsheet may; in a literal of JSON or Python, every key is a symbol */
} table_column;

bool read_weights(table_column column, char decimal_mark, table_messages *messages);
bool read_code(table_column column, table_message *error); /* lengths give the canonical code */
/* For a column that has no known name. Fails if it could hold weights as well as codewords. */
bool infer_role(table_column *column, table_kind kind, table_messages *messages);

/* These return false, so that a function can fail in one statement. */
bool reject_value(table_column column, size_t i, const char *noun, const char *fault, table_message *error);
bool set_message(table_message *message, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
