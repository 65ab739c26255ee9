#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "hufflane-code/table/reader.h"

#define TOO_MANY "more than %d symbols, the limit"

bool set_message(table_message *message, size_t line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message->text, sizeof message->text, format, arguments);
    va_end(arguments);
    message->line = line;
    return false;
}

/* In a word list, quotes belong to the word, unless most words have them or this one needs them. */
static bool keeps_quotes(const trial *chosen, table_cell symbol) {
    const table_reading *reading = &chosen->reading;
    const char *separator = reading->separator;
    const bool is_csv = strchr(",;", *separator) != NULL && span_starts_with(symbol.written, "\"");
    const bool needs_them = needs_quotes(symbol.text) || span_holds(symbol.text, "\\\t\r\n") ||
                            span_holds(symbol.text, separator) ||
                            (is_one_character(symbol.text) && !is_ascii_letter(*symbol.text.at));
    return symbol.written.size > symbol.text.size &&
           ((reading->lines.from_uniq && reading->plan.symbols == 1 && strcmp(separator, BLANKS) == 0) ||
            !(2 * chosen->quoted > chosen->rows || is_csv || needs_them || *symbol.written.at == '`'));
}

/* Adds the symbols, and fills the two columns with a cell for each. */
static bool read_entries(symbol_set *alphabet, span *values, span *weights, const trial *chosen,
                         table_message *error) {
    table_reading reading = chosen->reading;
    byte_buffer text = {0};
    bool ok = chosen->rows <= ALPHABET_SYMBOLS_MAX || set_message(error, 0, TOO_MANY, ALPHABET_SYMBOLS_MAX);
    for (table_row row; ok && next_entry(&reading, &row);) {
        *values++ = row.cells[reading.plan.values].text;
        *weights++ = row.cells[reading.plan.weights].text;
        table_cell symbol = row.cells[reading.plan.symbols];
        const short_text place = show_amount(symbol.text.size == 0 ? alphabet->count + 1 : 0, 0);
        symbol.text = keeps_quotes(chosen, symbol) ? symbol.written : symbol.text;
        symbol.text = symbol.text.size == 0 ? span_of(place.text) : symbol.text;
        unescape_cell(&text, symbol, reading.lines.bracketed);
        symbol_entry *entry = alphabet_find_or_add(alphabet, buffer_span(&text));
        ok =
            entry->line == 0 || set_message(error, row.line.number, "the symbol %s is repeated from line %zu",
                                            excerpt(entry->text).text, entry->line);
        entry->line = row.line.number;
    }
    free(text.bytes);
    return ok;
}

static bool read_values(symbol_set *alphabet, const span *values, const span *weights,
                        const table_reading *reading, table_messages *messages) {
    const column_plan plan = reading->plan;
    const table_kind kind = reading->options->kind;
    const char mark = (char)(reading->lines.bracketed ? '.' : reading->options->decimal_mark);
    column_role role =
        kind >= TABLE_OF_CODEWORDS && plan.value_role < COLUMN_CODEWORDS ? COLUMN_CODEWORDS : plan.value_role;
    const bool is_open = (role <= COLUMN_SYMBOLS || role == COLUMN_BITS) && kind != TABLE_OF_WEIGHTS;
    if (is_open && !infer_role(&role, alphabet, values, kind, messages)) {
        return false;
    }
    if (role < COLUMN_CODEWORDS || kind == TABLE_OF_WEIGHTS) {
        return role != COLUMN_CODEWORDS
                   ? read_weights(alphabet, values, role, mark, messages)
                   : set_message(&messages->error, 0, "the table has codewords and no weights");
    }
    return (plan.weights == NO_COLUMN || read_weights(alphabet, weights, plan.weight_role, mark, messages)) &&
           read_code(alphabet, values, role, &messages->error);
}

bool table_parse(symbol_set *alphabet, span bytes, table_options options, table_messages *messages) {
    *messages = (table_messages){0};
    byte_buffer text = {0};
    bool ok = convert_to_utf8(&text, bytes, options.encoding, messages);
    const table_lines lines = ok ? split_lines(buffer_span(&text), options.skip) : (table_lines){0};
    if (ok && lines.count > LINES_MAX) {
        ok = set_message(&messages->error, 0, TOO_MANY, ALPHABET_SYMBOLS_MAX);
    } else if (ok && (lines.count == 0 || strpbrk(lines.at->text.at, DIGITS) == NULL)) {
        ok = set_message(
            &messages->error, 0,
            "no entries: no line has a number, as \"a 5\" has; --count takes weights from any file");
    }
    trial chosen;
    ok = ok && choose_reading(&chosen, lines, &options, messages);
    if (ok) {
        span *values = allocate(2 * chosen.rows, sizeof *values);
        span *weights = values + chosen.rows;
        ok = read_entries(alphabet, values, weights, &chosen, &messages->error) &&
             read_values(alphabet, values, weights, &chosen.reading, messages);
        free(values);
    }
    free(lines.at);
    free(text.bytes);
    return ok;
}
