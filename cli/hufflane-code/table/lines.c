#include "hufflane-code/table/lines.h"

#include "hufflane-code/memory.h"
#include "hufflane-code/table/number.h"
#include "hufflane-code/table/roles.h"

size_t count_line_breaks(span text) {
    size_t breaks = 0;
    for (size_t i = 0; i < text.size; i++) {
        breaks += text.at[i] == '\r' || (text.at[i] == '\n' && (i == 0 || text.at[i - 1] != '\r'));
    }
    return breaks;
}

/* A spreadsheet saves a line break in a symbol as a real one, in quotes. But a line that ends in a number is
 * an entry, whatever it opens. */
static span first_line(const char *text) {
    const span line = {text, strcspn(text, "\r\n")};
    const char *closing =
        *text == '"' && !span_ends_in(trim(line), DIGITS "%") ? strchr(text + 1, '"') : NULL;
    return closing != NULL ? (span){text, (size_t)(closing - text) + strcspn(closing, "\r\n")} : line;
}

/* A rule has two or more strokes of one kind. Markdown's fences and Excel's "sep=;" hold nothing either. */
static bool is_empty_row(span line) {
    static const char *const FILLERS[] = {" ", "\t", "\xC2\xA0", ",", ";", "|", "\"\"", NULL};
    if (span_starts_with(line, "```") || (span_starts_with(line, "sep=") && line.size == strlen("sep=;"))) {
        return !span_ends_in(line, DIGITS);
    }
    span rule = span_after(line, span_run(line, " \t|+:"));
    const char parts[] = {*rule.at, ' ', '\t', '|', '+', ':', '\0'};
    const bool is_rule = span_run(rule, "-=*_") > 0 && span_run(rule, parts) == rule.size &&
                         memchr(rule.at + 1, *rule.at, rule.size - 1) != NULL;
    while (span_skip_any(&line, FILLERS)) {
    }
    return line.size == 0 || is_rule;
}

/* Without the bars that frame it in Markdown. */
static span unframed(span line) {
    span inside = trim(line);
    return span_drop(&inside, "|") && span_skip(&inside, "|") ? inside : line;
}

/* How much of a line is the bullet or the number of a list's item, with the blanks around it. */
static size_t bullet_size(span line) {
    static const char *const BULLETS[] = {"- ", "* ", "+ ", "• ", "•\t", "◦ ", "– ", "— ", NULL};
    const size_t digits = span_run(trim(line), DIGITS);
    span rest = span_after(trim(line), digits);
    const bool found =
        digits > 0 ? span_skip(&rest, ". ") || span_skip(&rest, ") ") : span_skip_any(&rest, BULLETS);
    return found ? (size_t)(trim(rest).at - line.at) : 0;
}

/* "-" can be a symbol and "1." a rank, so they are bullets only if all lines below a lead-in have one. */
static void remove_bullets(table_lines *lines) {
    table_line *last = lines->at + lines->count - 1;
    const char kind = *trim(last->text).at;
    table_line *first = last + 1;
    while (first > lines->at && bullet_size(first[-1].text) > 0 &&
           (is_ascii_digit(kind) || *trim(first[-1].text).at == kind)) {
        first--;
    }
    const span above = first > lines->at ? trim(first[-1].text) : span_of("");
    const bool is_list = first < last && !span_ends_in(above, DIGITS "%");
    for (; is_list && first <= last; first++) {
        first->text = span_after(first->text, bullet_size(first->text));
    }
}

/* Of {...}, [...], (...) and "counts = Counter({...})", only the inside is kept. */
static void remove_brackets(table_lines *lines) {
    table_line *top = lines->at;
    table_line *bottom = top + lines->count - 1;
    while (top < bottom && span_starts_with(top->text, "#")) {
        top++;
    }
    span end = bottom->text;
    while (span_ends_in(end, " \t;.")) {
        end.size--;
    }
    const span name = span_first(top->text, span_until(top->text, span_holds(top->text, "{[") ? "{[" : "("));
    lines->bracketed = name.size < top->text.size && span_ends_in(end, CLOSERS) && !holds_number(name) &&
                       (trim(name).size == 0 || span_ends_in(trim(name), "=(:,"));
    if (lines->bracketed) {
        lines->are_lengths = role_of(name) == COLUMN_LENGTHS;
        bottom->text.size = end.size - 1;
        top->text = span_after(top->text, name.size + 1);
    }
}

/* GNU pads the count to seven columns, and BSD to four. */
static bool starts_with_count(span line) {
    const size_t padding = span_run(line, " ");
    const size_t end = padding + span_run(span_after(line, padding), DIGITS);
    return padding > 0 && (end == 7 || end == 4) && span_starts_with(span_after(line, end), " ");
}

table_lines split_lines(span text, size_t skip) {
    /* A DOS end-of-file mark, and the byte-order marks of files that were joined. */
    static const char *const MARKS[] = {"\x1A", "\xEF\xBB\xBF", NULL};
    table_lines lines = {0};
    size_t capacity = 0;
    size_t counts = 0;
    for (size_t number = 1; text.size > 0 && lines.count <= LINES_MAX; number++) {
        span_skip_any(&text, MARKS);
        const span line = first_line(text.at);
        if (number > skip && !is_empty_row(line)) {
            lines.at = reserve(lines.at, &capacity, lines.count + 1, sizeof *lines.at);
            lines.at[lines.count++] = (table_line){unframed(line), number};
            counts += starts_with_count(line);
        }
        number += count_line_breaks(line);
        text = span_after(text, line.size);
        span_skip(&text, "\r");
        span_skip(&text, "\n");
    }
    lines.from_uniq = 2 * counts > lines.count;
    if (lines.count > 0) {
        remove_bullets(&lines);
        remove_brackets(&lines);
    }
    return lines;
}
