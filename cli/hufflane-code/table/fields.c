#include "hufflane-code/table/fields.h"

static const char *const BLANK_CHARACTERS[] = {" ", "\t", "\xC2\xA0", NULL};
static const char *const LINE_BREAKS[] = {"\r\n", "\n", "\r", NULL};

/* Straight quotes, and those that word processors put in their place. */
static const char *const QUOTES[][2] = {
    {"\"", "\""}, {"'", "'"}, {"\xE2\x80\x9C", "\xE2\x80\x9D"}, {"\xE2\x80\x98", "\xE2\x80\x99"}};

/* Stops at a tab if that is the separator. */
static span skip_blanks(span text, char separator) {
    bool more = true;
    while (more && text.size > 0 && (*text.at != separator || separator == BLANKS)) {
        more = span_skip_any(&text, BLANK_CHARACTERS);
    }
    return text;
}

static bool starts_with_blank(span text) {
    return span_skip_any(&text, BLANK_CHARACTERS);
}

span trim(span text) {
    text = skip_blanks(text, BLANKS);
    for (;;) {
        if (text.size >= 1 && starts_with_blank(span_after(text, text.size - 1))) {
            text.size -= 1;
        } else if (text.size >= 2 && span_starts_with(span_after(text, text.size - 2), "\xC2\xA0")) {
            text.size -= 2;
        } else {
            return text;
        }
    }
}

/* ---- Lines ---- */

static bool ends_number(char last) {
    return is_ascii_digit(last) || last == '%';
}

/* Whether a separator follows the first character, as in "a 5" and not in "s1". */
static bool has_two_fields(span text) {
    for (size_t i = 1; i < text.size; i++) {
        if (span_run((span){text.at + i, 1}, " \t:=,;") > 0) {
            return true;
        }
    }
    return false;
}

static bool starts_with_symbol(span text) {
    return text.size > 0 && (is_ascii_letter(*text.at) || *text.at == '"' || *text.at == '\'');
}

/* Whether an item of a list ends at `at`: after a number, but not inside "0,5" or "1 200". */
static bool ends_item(span text, size_t at) {
    if (at == 0 || !ends_number(text.at[at - 1])) {
        return false;
    }
    const span next = span_after(text, at + 1);
    const bool at_mark = text.at[at] == ',' || text.at[at] == ';';
    const bool gap_follows = next.size == 0 || span_run(next, " \r\n") > 0;
    const bool symbol_follows = starts_with_symbol(skip_blanks(next, BLANKS));
    return (at_mark ? gap_follows || symbol_follows : text.at[at] == ' ' && symbol_follows) &&
           has_two_fields(trim(span_first(text, at)));
}

size_t count_line_breaks(span text) {
    size_t breaks = 0;
    while (text.size > 0) {
        const bool found = span_skip_any(&text, LINE_BREAKS);
        text = span_after(text, !found);
        breaks += found;
    }
    return breaks;
}

/* A spreadsheet saves a line break in a symbol as a real one, in quotes. Gives the distance to the next quote
 * if `text` starts like that, and otherwise 0. A line that ends in a number is an entry, whatever it opens.
 */
static size_t quoted_lines(span text) {
    if (!span_starts_with(text, "\"")) {
        return 0;
    }
    const char *next_quote = memchr(text.at + 1, '"', text.size - 1);
    const span inside = span_first(text, next_quote != NULL ? (size_t)(next_quote - text.at) : 0);
    for (size_t size = 1; size < inside.size; size++) {
        if (inside.at[size] == '\n' || inside.at[size] == '\r') {
            const span first_line = trim(span_first(inside, size));
            return ends_number(first_line.at[first_line.size - 1]) ? 0 : inside.size;
        }
    }
    return 0;
}

static span take_line(line_reader *lines) {
    /* A DOS end-of-file mark, and the byte-order marks of files that were joined. */
    static const char *const MARKS[] = {"\x1A", "\xEF\xBB\xBF", NULL};
    span_skip_any(&lines->rest, MARKS);
    const span start = lines->rest;
    lines->number = lines->breaks + 1;

    size_t size = quoted_lines(start);
    lines->breaks += count_line_breaks(span_first(start, size));
    while (size < start.size && start.at[size] != '\n' && start.at[size] != '\r' &&
           !(lines->is_list && ends_item(start, size))) {
        size++;
    }
    lines->rest = span_after(start, size);
    if (span_skip_any(&lines->rest, LINE_BREAKS)) {
        lines->breaks++;
    } else if (lines->rest.size > 0) {
        lines->rest = span_after(lines->rest, 1);
        span_skip(&lines->rest, " ");
    }
    return span_first(start, size);
}

static bool is_empty_row(span line) {
    static const char *const FILLERS[] = {" ", "\t", "\xC2\xA0", ",", ";", "|", "\"\"", NULL};
    const span content = span_after(line, span_run(line, " |+:"));
    if (span_starts_with(content, "---") || span_starts_with(content, "===")) {
        return span_run(content, " \t|+:-=") == content.size;
    }
    if (span_starts_with(line, "```") || (span_starts_with(line, "sep=") && line.size == strlen("sep=;"))) {
        return !ends_number(line.at[line.size - 1]);
    }
    bool more = true;
    while (more) {
        more = span_skip_any(&line, FILLERS);
    }
    return line.size == 0;
}

bool next_line(line_reader *lines, span *line) {
    while (lines->rest.size > 0) {
        *line = take_line(lines);
        if (!is_empty_row(*line)) {
            return true;
        }
    }
    return false;
}

line_reader first_lines(line_reader lines, size_t size) {
    span line;
    if (next_line(&lines, &line)) {
        const size_t left = (size_t)(lines.rest.at - line.at) + lines.rest.size;
        lines.rest = (span){line.at, left < size ? left : size};
        lines.breaks = lines.number - 1;
    }
    return lines;
}

/* ---- Fields ---- */

static bool at_separator(span text, char separator) {
    return text.size == 0 || (separator == BLANKS ? starts_with_blank(text) : *text.at == separator);
}

/* Reads from an opening quote to the closing one, which must end the field. */
static bool take_quoted(table_field *field, span *line, const char *const quotes[2], char separator,
                        bool escapes) {
    span rest = skip_blanks(*line, separator);
    if (!span_skip(&rest, quotes[0])) {
        return false;
    }
    const span inside = rest;
    while (rest.size > 0) {
        const size_t size = inside.size - rest.size;
        if (!span_skip(&rest, quotes[1])) {
            rest = span_after(rest, escapes && *rest.at == '\\' && rest.size > 1 ? 2 : 1);
        } else if (!(*quotes[1] == '"' && span_skip(&rest, "\""))) {
            const span after = separator == BLANKS ? rest : skip_blanks(rest, separator);
            if (!at_separator(after, separator)) {
                return false;
            }
            *field =
                (table_field){span_first(inside, size), span_first(*line, line->size - after.size), true};
            *line = after;
            return true;
        }
    }
    return false;
}

/* A quote that is never closed is an ordinary character, as is the backslash in "\". */
static table_field take_field(span *line, char separator) {
    table_field field;
    for (size_t i = 0; i < sizeof QUOTES / sizeof *QUOTES; i++) {
        if (take_quoted(&field, line, QUOTES[i], separator, true) ||
            take_quoted(&field, line, QUOTES[i], separator, false)) {
            return field;
        }
    }
    size_t size = 0;
    while (!at_separator(span_after(*line, size), separator)) {
        size++;
    }
    const span raw = span_first(*line, size);
    *line = span_after(*line, size);
    return (table_field){trim(raw), raw, false};
}

size_t split_fields(table_field *fields, size_t most, span line, char separator) {
    size_t count = 0;
    for (bool more = true; more; count++) {
        line = separator == BLANKS ? skip_blanks(line, BLANKS) : line;
        const span rest = line;
        fields[count] = take_field(&line, separator);
        more = trim(line).size > 0;
        if (more && count + 1 == most) {
            fields[count] = (table_field){trim(rest), rest, false};
            more = false;
        }
        line = span_after(line, more && separator != BLANKS ? 1 : 0);
    }
    while (count > 0 && fields[count - 1].text.size == 0) {
        count--;
    }
    return count;
}
