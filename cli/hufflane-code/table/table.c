#include "hufflane-code/table/table.h"

#include "hufflane-code/show.h"
#include "hufflane-code/table/codewords.h"
#include "hufflane-code/table/encoding.h"
#include "hufflane-code/table/reading.h"
#include "hufflane-code/table/weights.h"

#define NO_ENTRIES "no entries: no line has a number, as \"a 5\" has; --count takes weights from any file"
#define TOO_MANY "more than %d symbols, the limit"
#define REPEATED "the symbol %s is repeated from line %zu"

/* In a word list, quotes belong to the word, unless most words have them or this one needs them. */
static bool keeps_quotes(const trial *chosen, table_cell symbol) {
    const table_reading *reading = &chosen->reading;
    const span text = symbol.text;
    const bool is_csv_or_markdown =
        strchr(*symbol.written.at == '"' ? ",;|" : "|", *reading->separator) != NULL;
    const bool needs_them = needs_quotes(text) || span_holds(text, "\\\t\r\n") ||
                            span_holds(text, reading->separator) ||
                            (is_one_character(text) && !is_ascii_letter(*text.at));
    const bool is_uniq =
        reading->lines.from_uniq && reading->plan.symbols == 1 && IS_BLANKS(reading->separator);
    return is_uniq || (2 * chosen->quoted <= chosen->rows && !is_csv_or_markdown && !needs_them);
}

/* Adds the symbols, and fills the two columns with a cell for each. */
static bool read_entries(table_column values, span *weights, const trial *chosen, table_message *error) {
    table_reading reading = chosen->reading;
    bool ok = true;
    for (table_row row; ok && next_entry(&reading, &row);) {
        *values.values++ = row.cells[reading.plan.values].text;
        *weights++ = row.cells[reading.plan.weights].text;
        table_cell symbol = row.cells[reading.plan.symbols];
        const short_text place = show_amount(values.alphabet->count + 1, 0);
        symbol.text = symbol.quoted && keeps_quotes(chosen, symbol) ? symbol.written : symbol.text;
        char *room = allocate(symbol.text.size + 1, 1);
        const span text = unescape_cell(room, symbol, reading.lines.bracketed);
        symbol_entry *entry =
            alphabet_find_or_add(values.alphabet, text.size > 0 ? text : span_of(place.text));
        ok = entry->line == 0 ||
             set_message(error, row.line.number, REPEATED, excerpt(text).text, entry->line);
        entry->line = row.line.number;
        free(room);
    }
    return ok;
}

static bool read_values(table_column values, span *weights, const table_reading *reading,
                        table_messages *messages) {
    const table_kind kind = reading->options->kind;
    const char mark = (char)(reading->lines.bracketed ? '.' : reading->options->decimal_mark);
    values.may_end_in_total = !reading->lines.bracketed;
    values.role = reading->lines.are_lengths ? COLUMN_LENGTHS : reading->plan.value_role;
    values.role =
        kind >= TABLE_OF_CODEWORDS && values.role < COLUMN_CODEWORDS ? COLUMN_CODEWORDS : values.role;
    const bool is_open = values.role <= COLUMN_SYMBOLS || values.role == COLUMN_BITS;
    if (is_open && kind != TABLE_OF_WEIGHTS && !infer_role(&values, kind, messages)) {
        return false;
    }
    if (values.role == COLUMN_CODEWORDS && kind == TABLE_OF_WEIGHTS) {
        return set_message(&messages->error, 0, "the table has codewords and no weights");
    }
    if (values.role < COLUMN_CODEWORDS || kind == TABLE_OF_WEIGHTS) {
        return read_weights(values, mark, messages);
    }
    const table_column beside = {values.alphabet, weights, reading->plan.weight_role,
                                 values.may_end_in_total};
    return (!reading->plan.has_both || read_weights(beside, mark, messages)) &&
           read_code(values, &messages->error);
}

bool table_parse(symbol_set *alphabet, span bytes, table_options options, table_messages *messages) {
    *messages = (table_messages){0};
    table_message *error = &messages->error;
    char *text = allocate(4 * bytes.size + 1, 1);
    bool ok = convert_to_utf8(text, bytes, options.encoding, messages);
    const table_lines lines = split_lines(span_of(ok ? text : ""), options.skip);
    const bool has_number = lines.count > 0 && strpbrk(lines.at->text.at, DIGITS) != NULL;
    trial chosen;
    ok = ok && (has_number || set_message(error, 0, NO_ENTRIES)) &&
         (lines.count <= LINES_MAX || set_message(error, 0, TOO_MANY, ALPHABET_SYMBOLS_MAX)) &&
         choose_reading(&chosen, lines, &options, messages) &&
         (chosen.rows <= ALPHABET_SYMBOLS_MAX || set_message(error, 0, TOO_MANY, ALPHABET_SYMBOLS_MAX));
    if (ok) {
        const table_column values = {.alphabet = alphabet, .values = allocate(2 * chosen.rows, sizeof(span))};
        ok = read_entries(values, values.values + chosen.rows, &chosen, error) &&
             read_values(values, values.values + chosen.rows, &chosen.reading, messages);
        free(values.values);
    }
    free(lines.at);
    free(text);
    return ok;
}
