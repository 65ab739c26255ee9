/* Each shape makes rows of cells from the lines. */
#include "hufflane-code/table/reader.h"

/* Without the bar that opens a row of Markdown. */
static span unframed(span line, const char *separator) {
    const bool framed = *separator == '|' && span_starts_with(trim(line), "|") &&
                        (span_ends_in(trim(line), "|") || !span_starts_with(trim(line), "||"));
    return framed ? span_after(trim(line), 1) : line;
}

static void split_row(table_row *row, span line, const char *separator, size_t most) {
    /* Typed tables mix tabs and spaces. */
    separator = *separator == '\t' && !span_holds(line, "\t") ? BLANKS : separator;
    for (most = strcmp(separator, BLANKS) == 0 ? most : CELLS_MAX; line.size > 0; row->count++) {
        const span rest = trim(line);
        row->cells[row->count] = take_cell(&line, separator);
        if (row->count + 1 == most) {
            row->cells[row->count] = trim(line).size > 0 ? (table_cell){rest, rest} : row->cells[row->count];
            line.size = 0;
        }
    }
    while (row->count > 1U + is_value(row->cells[0].text) && row->cells[row->count - 1].text.size == 0) {
        row->count--;
    }
}

/* The value of a list's item ends at a mark or a blank, but not inside "0,5", "1 200" or "5 %". */
static table_cell take_value(span *line, bool commas_end) {
    span value = span_first(trim(*line), 0);
    for (*line = trim(*line); line->size > 0; value.size++, *line = span_after(*line, 1)) {
        const size_t digits = span_run(span_after(*line, 1), DIGITS);
        if (strchr(";|\t)]", *line->at) != NULL || (*line->at == ',' && (commas_end || digits == 0)) ||
            (*line->at == ' ' && digits != 3 && !span_starts_with(*line, " %"))) {
            break;
        }
    }
    value.size -= line->size == 0 && value.size > 1 && span_ends_in(value, ".");
    return take_cell(&value, WHOLE_LINE);
}

/* Returns what follows. Where one mark parts both items and cells, a number there is a third cell. */
static span take_item(table_row *row, span line, const char *separator, bool bracketed) {
    line = span_after(line, bracketed ? span_run(line, " \t([") : 0);
    row->cells[0] = take_cell(&line, separator);
    row->cells[1] = take_value(&line, bracketed || *separator == ',');
    line = span_after(line, span_run(line, bracketed ? " \t)]" : " \t"));
    const bool marked = span_run(line, ",;|") > 0;
    const bool one_mark = marked ? *line.at == *separator : strchr(" \t", *separator) != NULL;
    line = trim(span_after(line, marked));
    row->count = one_mark && is_value(span_first(line, span_until(line, " \t,;|"))) ? 3 : 2;
    row->cells[2].text = span_first(line, row->count - 2);
    return span_first(line, row->count == 3 || span_run(line, " \t,;|") == line.size ? 0 : line.size);
}

/* A line of values is labelled by what comes before them, and the line of symbols by a cell to spare. */
static bool take_labels(table_reading *reading, table_row *row) {
    size_t widths[sizeof reading->rest / sizeof *reading->rest] = {0};
    for (size_t i = row->count; i-- > 0;) {
        reading->rest[i] = reading->lines.at[i];
        span *line = &reading->rest[i].text;
        for (*line = unframed(*line, reading->separator);
             span_ends_in(*line, (const char[]){' ', '\t', *reading->separator, '\0'});) {
            line->size--;
        }
        for (span rest = *line; rest.size > 0; widths[i]++) {
            take_cell(&rest, reading->separator);
        }
        span label = span_first(*line, 0);
        for (span rest = *line; rest.size > 0; *line = rest, widths[i]--) {
            const table_cell word = take_cell(&rest, reading->separator);
            if (i == 0 && row->count > 1 ? widths[0] != widths[1] + 1 : is_value(word.text)) {
                break;
            }
            label.size = (size_t)(word.written.at - label.at) + word.written.size;
        }
        row->cells[i] = take_cell(&label, WHOLE_LINE);
        if (widths[i] < 2 || widths[i] != widths[row->count - 1] ||
            span_ends_in(row->cells[i].text, ",;|=-") || holds_number(row->cells[i].text)) {
            return false;
        }
    }
    /* The cell to spare may be a symbol that lacks its weight. */
    const span corner = row->cells[0].text;
    return corner.size == 0 ||
           (row->cells[1].text.size > 0 && (!is_one_character(corner) || span_holds(corner, "xXsSik")));
}

bool next_row(table_reading *reading, size_t most, table_row *row) {
    for (size_t i = 0; i <= CELLS_MAX; i++) {
        row->cells[i] = (table_cell){{"", 0}, {"", 0}};
    }
    table_line *line = &reading->rest[0];
    if (reading->shape == SHAPE_ACROSS) {
        row->count = reading->lines.count;
        row->line = *reading->lines.at;
        if (line->number == 0) {
            return row->count <= sizeof reading->rest / sizeof *line && take_labels(reading, row);
        }
        bool more = false;
        for (size_t i = 0; i < row->count; i++) {
            more |= line[i].text.size > 0;
            row->cells[i] = take_cell(&line[i].text, reading->separator);
        }
        return more;
    }
    const bool is_new = line->text.size == 0;
    for (; trim(line->text).size == 0; reading->lines.count--) {
        if (reading->lines.count == 0) {
            return false;
        }
        *line = *reading->lines.at++;
    }
    row->count = 0;
    row->line = *line;
    span text = is_new ? unframed(line->text, reading->separator) : line->text;
    const bool is_comment = span_starts_with(text, "# ") && span_run(span_after(text, 2), DIGITS) == 0;
    if (reading->shape != SHAPE_LIST || (is_new && (is_comment || !holds_number(text)))) {
        split_row(row, text, reading->separator, most);
        line->text.size = 0;
        return true;
    }
    /* "and" is a symbol unless a whole item follows it. */
    const bool joined = !span_starts_with(text, "and -") && span_skip(&text, "and ");
    line->text = take_item(row, text, reading->separator, reading->lines.bracketed);
    if (joined && (row->cells[0].text.size == 0 || !is_value(row->cells[1].text))) {
        line->text = take_item(row, row->line.text, reading->separator, reading->lines.bracketed);
    }
    return true;
}
