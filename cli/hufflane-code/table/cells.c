#include "hufflane-code/table/cells.h"

#include <stdlib.h>

/* Moves `text` past the separator, and tells whether that or the end of the line came first in it. */
static bool end_cell(span *text, const char *separator) {
    return text->size == 0 || (IS_BLANKS(separator) ? skip_blank(text) : span_skip(text, separator));
}

/* Reads from an opening quote to the closing one, which must end the cell and come before another opens. */
static bool take_quoted(table_cell *cell, span *line, const char *const quotes[2], const char *separator,
                        bool escapes) {
    const span inside = span_after(*line, strlen(quotes[0]));
    for (span rest = inside; rest.size > 0;) {
        const size_t size = inside.size - rest.size;
        if (!span_skip(&rest, quotes[1])) {
            const size_t step = escapes && *rest.at == '\\' && rest.size > 1 ? 2 : 1;
            rest = span_after(rest, size > 0 && span_starts_with(rest, quotes[0]) ? rest.size : step);
        } else if (!(*quotes[1] == '"' && span_skip(&rest, "\""))) {
            *cell = (table_cell){span_first(inside, size), span_first(*line, line->size - rest.size), true};
            bool ends = end_cell(&rest, separator);
            while (!ends && skip_blank(&rest)) {
                ends = end_cell(&rest, separator);
            }
            *line = ends ? rest : *line;
            return ends;
        }
    }
    return false;
}

/* A quote that is never closed is an ordinary character, as is the backslash in "\". */
table_cell take_cell(span *line, const char *separator) {
    /* The last three pairs are Markdown's. */
    static const char *const QUOTES[][2] = {{"\"", "\""}, {"'", "'"},   {"“", "”"}, {"‘", "’"},
                                            {"`", "`"},   {"**", "**"}, {"$", "$"}};
    const span start = *line;
    while ((*separator == ' ' || !span_starts_with(*line, separator)) && skip_blank(line)) {
    }
    table_cell cell;
    for (size_t i = 0; i < sizeof QUOTES / sizeof *QUOTES; i++) {
        if (span_starts_with(*line, QUOTES[i][0]) &&
            (take_quoted(&cell, line, QUOTES[i], separator, true) ||
             take_quoted(&cell, line, QUOTES[i], separator, false))) {
            return cell;
        }
    }
    span raw = span_first(start, start.size - line->size);
    raw.size += *separator == '|' && span_skip(line, "\\| ") ? 3 : 0; /* a bar in Markdown */
    for (; !end_cell(line, separator); raw.size++) {
        *line = span_after(*line, 1);
    }
    return (table_cell){trim(raw), is_one_character(raw) ? raw : trim(raw), false};
}

static bool take_hex(span *text, const char *prefix, size_t digits, uint32_t *value) {
    span rest = *text;
    if (!span_skip(&rest, prefix) || rest.size < digits ||
        span_run(span_first(rest, digits), "0123456789abcdefABCDEF") < digits) {
        return false;
    }
    char copy[sizeof "0010FFFF"] = {0};
    *value = (uint32_t)strtoul(memcpy(copy, rest.at, digits), NULL, 16);
    *text = span_after(rest, digits);
    return true;
}

/* \uHHHH, a surrogate pair of them, or \UHHHHHHHH. */
static bool take_code_point(span *text, uint32_t *code_point) {
    span rest = *text;
    if (!take_hex(&rest, "\\u", 4, code_point) && !take_hex(&rest, "\\U", 8, code_point)) {
        return false;
    }
    uint32_t low;
    if (*code_point >> 10 == 0xD800 >> 10 && take_hex(&rest, "\\u", 4, &low) && low >> 10 == 0xDC00 >> 10) {
        *code_point = 0x10000 + ((*code_point & 0x3FF) << 10 | (low & 0x3FF));
    }
    const bool valid = *code_point <= 0x10FFFF && *code_point >> 11 != 0xD800 >> 11;
    *text = valid ? rest : *text;
    return valid;
}

static char *put_utf8(char *out, uint32_t code_point) {
    static const uint8_t LEADS[] = {0x00, 0xC0, 0xE0, 0xF0};
    int following = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    *out++ = (char)(LEADS[following] | code_point >> 6 * following);
    while (following-- > 0) {
        *out++ = (char)(0x80 | (code_point >> 6 * following & 0x3F));
    }
    return out;
}

/* An unknown escape stands for itself. */
span unescape_cell(char *room, table_cell cell, bool in_literal) {
    static const char NAMES[] = "0abfnrstv\\\"'|";
    static const char BYTES[] = "\0\a\b\f\n\r \t\v\\\"'|";
    char *out = room;
    for (span text = cell.text; text.size > 0;) {
        const char *name = text.size >= 2 && *text.at == '\\' ? strchr(NAMES, text.at[1]) : NULL;
        /* These pairs stand for their second byte. */
        const bool is_pair = (cell.quoted && *cell.written.at == '"' && span_starts_with(text, "\"\"")) ||
                             span_starts_with(text, "\r\n") || (in_literal && span_starts_with(text, "\\/"));
        uint32_t value;
        if (take_code_point(&text, &value) || (in_literal && take_hex(&text, "\\x", 2, &value))) {
            out = put_utf8(out, value);
        } else if (take_hex(&text, "\\x", 2, &value)) {
            *out++ = (char)value;
        } else {
            *out++ = *(name != NULL ? &BYTES[name - NAMES] : &text.at[is_pair]);
            text = span_after(text, name != NULL || is_pair ? 2 : 1);
        }
    }
    return (span){room, (size_t)(out - room)};
}
