#include "hufflane-code/table/rows.h"

#include "hufflane-code/table/number.h"

void remove_cell(table_row *row, size_t column) {
    memmove(&row->cells[column], &row->cells[column + 1], (row->count-- - column) * sizeof(table_cell));
}

static void split_row(table_row *row, span line, const table_reading *reading) {
    /* Typed tables mix tabs and spaces. */
    const bool by_blanks =
        IS_BLANKS(reading->separator) || (*reading->separator == '\t' && !span_holds(line, "\t"));
    const size_t most = by_blanks && reading->plan.count == 2 ? 2 : CELLS_MAX;
    for (; line.size > 0 && row->count < most; row->count++) {
        const table_cell rest = {trim(line), trim(line), false};
        const table_cell cell = take_cell(&line, by_blanks ? BLANKS : reading->separator);
        row->cells[row->count] = row->count + 1 == most && trim(line).size > 0 ? rest : cell;
    }
    /* One empty cell stays after a weight: it may be the space that `uniq -c` counted. */
    while (row->count > 1U + is_value(row->cells[0].text) && row->cells[row->count - 1].text.size == 0) {
        row->count--;
    }
}

/* A value in a list ends at a mark or a blank, as in "5,1:3", but not inside "0,5", "1 200" or "5 %". */
static table_cell take_value(span *line, bool commas_end, bool blanks_end) {
    span value = span_first(trim(*line), 0);
    for (*line = trim(*line); line->size > 0; value.size++, *line = span_after(*line, 1)) {
        const size_t run = is_ascii_digit(*line->at) ? 0 : span_run(span_after(*line, 1), DIGITS);
        const size_t digits = span_run(span_after(*line, 1 + run), ":=") > 0 ? 0 : run;
        if (strchr(";|\t" CLOSERS, *line->at) != NULL || (*line->at == ',' && (commas_end || digits == 0)) ||
            (*line->at == ' ' && (blanks_end || digits != 3) && !span_starts_with(*line, " %"))) {
            break;
        }
    }
    value.size -= line->size == 0 && value.size > 1 && span_ends_in(value, ".");
    return take_cell(&value, WHOLE_LINE);
}

/* Takes a pair, or a value alone, and returns what follows. */
static span take_item(table_row *row, span line, const table_reading *reading) {
    const char *separator = reading->separator;
    const bool is_pair = reading->shape == SHAPE_LIST;
    span joined = line;
    /* "and" is a symbol where a pair needs one. */
    if (span_skip(&joined, "and ") && (!is_pair || span_run(trim(joined), DIGITS ":=|-") == 0)) {
        line = joined;
    }
    if (is_pair) {
        line = span_after(line, reading->lines.bracketed ? span_run(line, " \t" OPENERS) : 0);
        row->cells[row->count++] = take_cell(&line, separator);
    }
    const bool commas_end = *separator == ',' || reading->lines.bracketed;
    row->cells[row->count++] = take_value(&line, commas_end, !is_pair && IS_BLANKS(separator));
    line = span_after(line,
                      span_run(line, reading->lines.bracketed || *separator == '(' ? " \t" CLOSERS : " \t"));
    const bool marked = span_run(line, ",;|") > 0;
    const bool same_mark = marked ? *line.at == *separator : strchr(" \t", *separator) != NULL;
    line = trim(span_after(line, marked));
    /* Values alone are all parted in one way. After a pair, a value parted in that way is a third cell. */
    const span next = span_first(line, span_until(line, " \t,;|"));
    if (is_value(next) && (is_pair ? same_mark : !same_mark && is_value(row->cells[0].text))) {
        row->cells[row->count++].text = next;
    }
    return span_run(line, " \t,;|.") == line.size || span_equal(line, span_of("and")) ? span_first(line, 0)
                                                                                      : line;
}

static size_t count_cells(span line, const char *separator) {
    size_t count = 0;
    for (; line.size > 0; count++) {
        take_cell(&line, separator);
    }
    return count;
}

/* Moves `line` past its label, and returns that. Unless ":" or "=" ends it, the label is what comes before
 * the values, or, in the line of symbols, a cell more than their `width`. */
static span take_label(span *line, const char *separator, size_t width) {
    span label = span_first(*line, span_until(*line, ":=\t,;|'\""));
    span rest = span_after(*line, label.size);
    if (span_run(rest, ":=") > 0 && (width == 0 || count_cells(label, BLANKS) < 3)) {
        *line = span_after(rest, span_run(rest, ":= \t,;|" OPENERS));
        return label;
    }
    for (label.size = 0, rest = *line; rest.size > 0; *line = rest) {
        const table_cell word = take_cell(&rest, separator);
        if (width > 0 ? count_cells(*line, separator) != width + 1 : is_value(word.text)) {
            break;
        }
        label.size = (size_t)(word.written.at - label.at) + word.written.size;
    }
    return label;
}

/* The first row across holds the labels. All lines must have as many cells after them, and two at least. */
static bool take_labels(table_reading *reading, table_row *row) {
    const char ends[] = {' ', '\t', *reading->separator, '\0'};
    size_t width = 0;
    for (size_t i = row->count; i-- > 0;) {
        reading->rest[i] = reading->lines.at[i];
        span *line = &reading->rest[i].text;
        while (span_ends_in(*line, ends) || (reading->lines.bracketed && span_ends_in(*line, ",;" CLOSERS))) {
            line->size--;
        }
        span label = take_label(line, reading->separator, i == 0 ? width : 0);
        row->cells[i] = take_cell(&label, WHOLE_LINE);
        width = width > 0 ? width : count_cells(*line, reading->separator);
        if (width < 2 || count_cells(*line, reading->separator) != width ||
            span_ends_in(row->cells[i].text, ",;|-") || holds_number(row->cells[i].text)) {
            return false;
        }
    }
    /* One character is a label only if it is the usual one, and a known name is no symbol. */
    const span corner = row->cells[0].text;
    const span side = row->cells[1].text;
    const span first = span_first(reading->rest->text, span_until(reading->rest->text, ends));
    return (corner.size > 0 ? side.size > 0 : side.size == 0 || role_of(first) != COLUMN_SYMBOLS) &&
           (!is_one_character(corner) || span_holds(corner, "xXsSik")) &&
           (!is_one_character(side) || span_holds(side, "pPfFwWn"));
}

static bool next_column(table_reading *reading, table_row *row) {
    row->count = reading->lines.count;
    row->line = *reading->lines.at;
    if (reading->rest->number == 0) {
        return row->count >= 2 && row->count <= LINES_ACROSS_MAX && take_labels(reading, row);
    }
    const bool more = reading->rest[1].text.size > 0;
    for (size_t i = 0; i < row->count; i++) {
        row->cells[i] = take_cell(&reading->rest[i].text, reading->separator);
    }
    return more;
}

bool next_row(table_reading *reading, table_row *row) {
    for (size_t i = 0; i <= CELLS_MAX; i++) {
        row->cells[i] = (table_cell){{"", 0}, {"", 0}, false};
    }
    if (reading->shape == SHAPE_ACROSS) {
        return next_column(reading, row);
    }
    table_line *line = reading->rest;
    const bool is_new = line->text.size == 0;
    for (; trim(line->text).size == 0; reading->lines.count--) {
        if (reading->lines.count == 0) {
            return false;
        }
        *line = *reading->lines.at++;
    }
    row->count = 0;
    row->line = *line;
    const span text = line->text;
    const bool is_comment = span_starts_with(text, "# ") && span_run(span_after(text, 2), DIGITS "|:=") == 0;
    if (reading->shape == SHAPE_DOWN || *reading->separator == *WHOLE_LINE ||
        (is_new && (is_comment || !holds_number(text)))) {
        split_row(row, text, reading);
        line->text.size = 0;
    } else {
        line->text = take_item(row, text, reading);
    }
    return true;
}
