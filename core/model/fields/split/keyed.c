/* The habits in which a key stands before each value. */
#include "model/fields/split/habits.h"

/* The object or array that closes at `at` ends a record if the line ends, or a like one follows. 0 if not. */
static size_t end_of_json_record(const uint8_t *bytes, size_t at, size_t limit) {
    const bool has_comma = bytes[at + 1] == ',';
    const size_t after = at + 1 + has_comma;
    if (!has_comma && (bytes[after] == '\n' || bytes[after] == '\r')) {
        return after;
    }
    size_t next = after;
    while (has_comma && next < limit && bytes[next] <= ' ') {
        next++;
    }
    return has_comma && (bytes[next] == '{' || bytes[next] == '[') ? after : 0;
}

static bool may_precede_string(uint8_t byte) {
    return byte <= ' ' || byte == '{' || byte == '[' || byte == ',' || byte == ':';
}

/* The stops are quotes, closing brackets and the first characters of numbers, true, false and null. */
size_t hfl_split_json(const hfl_marked_text *text, hfl_record *record, size_t at, size_t limit) {
    const uint8_t *bytes = text->bytes;
    for (bool has_room = true; has_room && at < limit;) {
        /* The commonest case needs no search. */
        const bool is_string_next = (bytes[at] == ':' || bytes[at] == ',') && bytes[at + 1] == '"';
        const size_t stop = is_string_next ? at + 1 : hfl_next_mark(text->stops, at, limit);
        if (stop == limit) {
            return limit;
        }
        if (bytes[stop] == '"' && !is_string_next && stop > 0 && !may_precede_string(bytes[stop - 1])) {
            /* The text began within a string. This gets back in step. */
            at = stop + 1;
        } else if (bytes[stop] == '"') {
            const size_t end = hfl_find_closer(text, stop, limit, '"');
            has_room = bytes[end + 1] == ':' || hfl_add_value(record, stop + 1, end);
            at = end + 1;
        } else if (bytes[stop] == '}' || bytes[stop] == ']') {
            const size_t end = end_of_json_record(bytes, stop, limit);
            has_room = end == 0;
            at = has_room ? stop + 1 : end;
        } else {
            at = hfl_next_mark(text->word_ends, stop + 1, limit);
            if (bytes[at] == '.') {
                at = hfl_next_mark(text->word_ends, at + 1, limit);
            }
            has_room = hfl_add_value(record, stop, at);
        }
    }
    return hfl_min(at, limit);
}

/* The next `closer`, the end of the line or the limit. */
HFL_INLINE size_t walk_to(const uint8_t *bytes, hfl_mark_walk *walk, uint8_t closer) {
    size_t stop = hfl_walk_on(walk);
    while (bytes[stop] != closer && bytes[stop] != '\n' && stop != walk->limit) {
        stop = hfl_walk_on(walk);
    }
    return stop;
}

/* XML: the values of attributes, and the text between tags. A record ends with its line, or where a tag that
 * closes no text meets the next. */
size_t hfl_split_markup(const hfl_marked_text *text, hfl_record *record, size_t at, size_t limit) {
    const uint8_t *bytes = text->bytes;
    hfl_mark_walk walk = hfl_walk_from(text->stops, at, limit);
    hfl_record found = *record;
    bool closes_text = false;
    size_t stop = at;
    for (bool goes_on = true; goes_on; goes_on = goes_on && bytes[stop] != '\n' && stop + 1 < limit) {
        stop = hfl_walk_on(&walk);
        const size_t start = stop + 1;
        if (start >= limit || bytes[stop] == '\n' || bytes[stop] == '<') {
            continue;
        }
        if (bytes[stop] != '>') {
            if (stop > at && bytes[stop - 1] == '=') {
                stop = walk_to(bytes, &walk, bytes[stop]);
                goes_on = hfl_add_value(&found, start, stop);
            }
        } else if (bytes[start] == '<') {
            goes_on = closes_text || found.count == 0;
            closes_text = false;
        } else if (bytes[start] != '\n' && bytes[start] != '\r') {
            stop = walk_to(bytes, &walk, '<');
            goes_on = hfl_add_value(&found, start, stop);
            closes_text = true;
        }
    }
    *record = found;
    return hfl_min(stop + 1, limit);
}
