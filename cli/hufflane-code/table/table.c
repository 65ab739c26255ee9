#include "hufflane-code/table/table.h"

#include <stdlib.h>

#include "hufflane-code/table/encoding.h"
#include "hufflane-code/table/layout.h"
#include "hufflane-code/table/number.h"
#include "hufflane-code/table/unescape.h"
#include "hufflane-code/table/values.h"

typedef struct {
    symbol_set *alphabet;
    table_messages *messages;
    table_layout layout;
    span *values; /* one for each symbol */
    size_t value_capacity;
    byte_buffer symbol;
} table_reader;

/* Whether the line is several entries in a row. */
static bool is_list(span line) {
    line_reader items = {.rest = line, .is_list = true};
    size_t count = 0;
    for (span item; next_line(&items, &item); count++) {
        if (!resembles_entry(item)) {
            return false;
        }
    }
    return count > 1;
}

/* A table of one line is a list, and so is one that starts as a list. */
static line_reader lines_of(span text) {
    line_reader probe = {.rest = text};
    span first;
    span second;
    return (line_reader){.rest = text,
                         .is_list =
                             next_line(&probe, &first) && (!next_line(&probe, &second) || is_list(first))};
}

/* Typed tables mix tabs and spaces. */
static table_row split_leniently(const table_layout *layout, span line) {
    const table_row row = split_row(layout, line);
    if (layout->separator != '\t' || row.columns != 1) {
        return row;
    }
    table_layout spaced = *layout;
    spaced.separator = BLANKS;
    return split_row(&spaced, line);
}

/* "# 5" and "#tag 5" are entries. */
static bool is_comment(const table_layout *layout, span line, table_row row) {
    return span_starts_with(trim(line), "#") &&
           (!is_entry(layout, row) || span_starts_with(row.symbol.text, "# "));
}

/* What stands in a cell whose number is missing or garbled, and never in a header. */
static bool is_spoilt_value(span value) {
    static const char *const PLACEHOLDERS[] = {"", "n/a", "na", "null", "none", "?", NULL};
    static const char FULL_WIDTH_FORMS[] = "\xEF\xBC";
    bool has_digit = span_starts_with(value, FULL_WIDTH_FORMS);
    for (size_t i = 0; i < value.size; i++) {
        has_digit |= is_ascii_digit(value.at[i]);
    }
    return has_digit || span_is_one_of(value, PLACEHOLDERS) || (value.size > 1 && *value.at == '#');
}

static bool is_one_word(span text) {
    return memchr(text.at, ' ', text.size) == NULL;
}

/* Whether a blank line follows the line last taken, and none the next. */
static bool stands_apart(line_reader lines) {
    const size_t own = lines.number;
    span line;
    if (!next_line(&lines, &line) || lines.number == own + 1) {
        return false;
    }
    const size_t next = lines.number;
    return next_line(&lines, &line) && lines.number == next + 1;
}

/* "Table 1" is no entry if single characters follow it. */
static bool is_caption(const table_layout *layout, table_row row, line_reader lines) {
    static const char *const WORDS[] = {"table",   "figure",   "example", "exercise",
                                        "problem", "question", NULL};
    span below;
    return span_is_one_of(row.symbol.text, WORDS) && !row.symbol.quoted && next_line(&lines, &below) &&
           is_one_character(split_row(layout, below).symbol.text) && next_line(&lines, &below) &&
           is_one_character(split_row(layout, below).symbol.text);
}

/* Asked of the line last taken, if no entry came before it. A mistyped entry must not pass for a title. */
static bool is_title(const table_layout *layout, span line, line_reader lines) {
    if (layout->header_line != 0) {
        return lines.number < layout->header_line;
    }
    const table_row row = split_row(layout, line);
    const bool shares_its_line = lines.breaks < lines.number && lines.rest.size > 0;
    if (shares_its_line || resembles_entry(line) ||
        (is_one_character(row.symbol.text) && (is_one_word(row.value) || is_ascii_digit(*row.value.at)))) {
        return false;
    }
    if (resembles_number(row.value)) {
        return row.symbol.text.size > 0 && is_ascii_letter(*row.symbol.text.at) &&
               (stands_apart(lines) || is_caption(layout, row, lines));
    }
    const bool shaped_like_entry =
        layout->separator == BLANKS
            ? row.columns == 2 && is_one_word(row.value)
            : memchr(line.at, layout->separator, line.size) != NULL && is_one_word(row.symbol.text);
    span below;
    return !(shaped_like_entry && is_spoilt_value(row.value) && next_line(&lines, &below) &&
             is_entry(layout, split_row(layout, below)));
}

static bool refuse_row(const table_layout *layout, table_row row, span line, size_t line_number,
                       table_message *error) {
    if (row.columns > layout->columns) {
        return set_message(error, line_number,
                           "%s has %zu columns, not %zu; quote a field that holds the separator, or name the "
                           "columns in a header",
                           excerpt(line).text, row.columns, layout->columns);
    }
    if (row.symbol.text.size == 0) {
        return set_message(error, line_number, "%s has no symbol; write a space as \" \"",
                           excerpt(line).text);
    }
    return set_message(error, line_number,
                       "%s has no weight or codeword, or another separator than the other lines",
                       excerpt(line).text);
}

static bool add_entry(table_reader *reader, table_row row, span line, size_t line_number) {
    table_message *error = &reader->messages->error;
    if (row.columns > reader->layout.columns || row.symbol.text.size == 0 || row.value.size == 0) {
        return refuse_row(&reader->layout, row, line, line_number, error);
    }
    unescape_field(&reader->symbol, row.symbol);
    symbol_set *alphabet = reader->alphabet;
    symbol_entry *entry = alphabet_find_or_add(alphabet, buffer_span(&reader->symbol));
    if (entry == NULL) {
        return set_message(error, line_number, "more than %d symbols, the limit", ALPHABET_SYMBOLS_MAX);
    }
    if (entry->line != 0) {
        return set_message(error, line_number, "the symbol %s is repeated from line %zu",
                           excerpt(entry->text).text, entry->line);
    }
    entry->line = line_number;
    reader->values = reserve(reader->values, &reader->value_capacity, alphabet->count, sizeof(span));
    reader->values[alphabet->count - 1] = row.value;
    return true;
}

/* Without a known header there is no telling a title from a mistake, so the user hears of it. */
static void note_title(table_reader *reader, span line, size_t line_number) {
    if (reader->layout.header_line == 0 || is_entry(&reader->layout, split_row(&reader->layout, line))) {
        set_message(&reader->messages->skipped_title, line_number, "skipped %s as a title or header",
                    excerpt(line).text);
    }
}

static bool read_entries(table_reader *reader, line_reader lines) {
    const table_layout *layout = &reader->layout;
    span line;
    while (next_line(&lines, &line)) {
        const table_row row = split_leniently(layout, line);
        if (span_equal(line, layout->header) || is_comment(layout, line, row)) {
            continue;
        }
        /* What `build` prints is a table, up to its summary. */
        if (layout->columns > 2 && layout->separator == BLANKS &&
            span_starts_with(line, TABLE_SUMMARY_START)) {
            break;
        }
        if (reader->alphabet->count == 0 && is_title(layout, line, lines)) {
            note_title(reader, line, lines.number);
        } else if (!add_entry(reader, row, line, lines.number)) {
            return false;
        }
    }
    return reader->values != NULL ||
           set_message(&reader->messages->error, 0,
                       "no entries: a line needs a symbol and a number, such as \"a 5\" (--count takes the "
                       "weights from any file)");
}

static bool read_values(const table_reader *reader, table_options options) {
    table_message *error = &reader->messages->error;
    const column_role role = reader->layout.value_role;
    table_kind kind = options.kind;
    if (needs_weights(kind) && role == COLUMN_CODEWORDS) {
        return set_message(error, reader->layout.header_line, "the table has codewords and no weights");
    }
    if (kind == TABLE_OF_EITHER && role != COLUMN_UNKNOWN) {
        kind = role == COLUMN_CODEWORDS ? TABLE_OF_CODEWORDS : TABLE_OF_WEIGHTS;
    }
    if (kind == TABLE_OF_EITHER && !infer_kind(&kind, reader->alphabet, reader->values, reader->messages)) {
        return false;
    }
    if (kind == TABLE_TO_BUILD_FROM && role == COLUMN_UNKNOWN &&
        !may_be_weights(reader->alphabet, reader->values, error)) {
        return false;
    }
    if (kind == TABLE_OF_CODEWORDS) {
        return read_codewords(reader->alphabet, reader->values, error);
    }
    return read_weights(reader->alphabet, reader->values, options.decimal_mark, role == COLUMN_COUNTS,
                        reader->messages);
}

bool table_parse(symbol_set *alphabet, span bytes, table_options options, table_messages *messages) {
    *messages = (table_messages){0};
    if (bytes.size > (size_t)TABLE_MIB_MAX << 20) {
        return set_message(&messages->error, 0, "larger than %d MiB, the limit", TABLE_MIB_MAX);
    }
    byte_buffer text = {0};
    table_reader reader = {.alphabet = alphabet, .messages = messages};
    bool ok = convert_to_utf8(&text, bytes, &messages->error);
    if (ok) {
        const line_reader lines = lines_of(buffer_span(&text));
        reader.layout = detect_layout(lines, options.kind);
        ok = read_entries(&reader, lines) && read_values(&reader, options);
    }
    free(reader.symbol.bytes);
    free(reader.values);
    free(text.bytes);
    return ok;
}
