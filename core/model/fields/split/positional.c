/* The habits in which a value's position tells its column. */
#include "model/fields/split/habits.h"

enum {
    /* A quote that is not closed within this many bytes is taken for an ordinary character. */
    QUOTATION_MAX = 64 * 1024,
    READ_LINES = 4
};

/* Where to go on after the quote or bracket at `at`. */
HFL_INLINE size_t skip_quotation(const hfl_marked_text *text, size_t at, size_t limit) {
    const uint8_t closer = text->bytes[at] == '[' ? ']' : text->bytes[at];
    limit = hfl_min(limit, at + QUOTATION_MAX);
    const size_t end = hfl_find_closer(text, at, limit, closer);
    return (end < limit && text->bytes[end] == closer ? end : at) + 1;
}

/* Adds the last value of a line whose line feed is at `stop`, and returns the end of the line. */
HFL_INLINE size_t end_line(const hfl_marked_text *text, hfl_record *record, size_t start, size_t stop,
                           size_t limit) {
    hfl_add_value(record, start, stop - (stop > start && text->bytes[stop - 1] == '\r'));
    return hfl_min(stop + 1, limit);
}

size_t hfl_split_delimited(const hfl_marked_text *text, hfl_record *record, size_t at, size_t limit) {
    const uint8_t *bytes = text->bytes;
    const uint8_t separator = text->habit->separator;
    hfl_mark_walk walk = hfl_walk_from(text->stops, at, limit);
    hfl_record row = *record;
    for (size_t start = at;;) {
        const size_t stop = hfl_walk_on(&walk);
        const uint8_t found = bytes[stop];
        if (HFL_LIKELY(found == separator && stop != limit)) {
            if (!hfl_add_value(&row, start, stop)) {
                *record = row;
                return stop + 1;
            }
            start = at = stop + 1;
        } else if (found == '\n' || stop == limit) {
            const size_t end = end_line(text, &row, start, stop, limit);
            /* A line without a separator is a title or a comment. */
            record->count = row.count > 1 ? row.count : 0;
            return end;
        } else if ((found == '"' || found == '[') &&
                   (stop == at || (bytes[stop - 1] == ' ' && bytes[start] == ' '))) {
            /* A quote counts at the start of a value, after its padding, and right after a closing one. */
            at = skip_quotation(text, stop, limit);
            walk = hfl_walk_from(text->stops, at, limit);
        }
    }
}

/* A row of an SQL INSERT: values in parentheses that a comma or a semicolon follows. */
size_t hfl_split_tuple(const hfl_marked_text *text, hfl_record *record, size_t at, size_t limit) {
    bool open = false;
    size_t closed = 0;
    hfl_mark_walk walk = hfl_walk_from(text->stops, at, limit);
    for (size_t start = at;;) {
        const size_t stop = hfl_walk_on(&walk);
        const uint8_t found = text->bytes[stop];
        if (found == '\n' || stop == limit) {
            record->count = 0;
            return hfl_min(stop + 1, limit);
        }
        at = stop + 1;
        if (found == '\'') {
            /* Only at the start of a value, so that a text which starts within a string gets back in step. */
            if (open && (stop <= start + 1 || stop == closed)) {
                closed = skip_quotation(text, stop, limit);
                walk = hfl_walk_from(text->stops, closed, limit);
            }
        } else if (found == '(') {
            open = true;
            record->count = 0;
            start = at;
        } else if (open) {
            open = found == ',';
            const bool is_last = !open && (text->bytes[at] == ',' || text->bytes[at] == ';');
            if (!hfl_add_value(record, start, stop) || is_last) {
                return hfl_min(at + is_last + (is_last && text->bytes[at + 1] == '\n'), limit);
            }
            start = at;
        }
    }
}

/* A read of FASTQ: its name, its bases, a line that starts with a plus, and its qualities. */
size_t hfl_split_read(const hfl_marked_text *text, hfl_record *record, size_t at, size_t limit) {
    const size_t start = at;
    while (record->count < READ_LINES && at < limit) {
        at = end_line(text, record, at, hfl_next_mark(text->stops, at, limit), limit);
    }
    if (record->count == READ_LINES && text->bytes[start] == '@' &&
        text->bytes[record->values[2].at] == '+') {
        return at;
    }
    /* Out of step: pass over one line. */
    record->count = 0;
    return hfl_min(hfl_next_mark(text->stops, start, limit) + 1, limit);
}
