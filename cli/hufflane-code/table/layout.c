/* Each separator is tried on the first lines, and the one that explains most of them wins. */
#include "hufflane-code/table/layout.h"

#include "common/escape.h"
#include "hufflane-code/table/number.h"

enum {
    SAMPLE_LINES = 200,
    SAMPLE_BYTES = 256 * 1024,
    HEADER_SEARCH_LINES = 12,
    /* Weights are taken to come first only if that explains this many times more lines. */
    TURNED_HANDICAP = 3
};

/* Of those that do equally well the first wins, so "a;0,5" has a decimal comma and "a: 5" no symbol "a:". */
static const char SEPARATORS[] = ";:,|=\t ";

static table_layout plain_layout(char separator) {
    return (table_layout){.separator = separator, .columns = 2, .value_column = 1, .header = {"", 0}};
}

/* ---- Rows ---- */

static const table_field NO_FIELD = {{"", 0}, {"", 0}, false};

/* The space and the separator itself can be symbols without quotes: " ,5" and ",,5". */
static table_field bare_symbol(const table_field *fields, size_t count, char separator) {
    span text = NO_FIELD.text;
    if (count == 2 && !fields[0].quoted && is_one_character(fields[0].raw)) {
        text = fields[0].raw;
    } else if (count == 3 && separator != '\t') {
        text = (span){strchr(SEPARATORS, separator), 1};
    }
    return (table_field){text, text, false};
}

/* Where the weight comes first, as from `uniq -c`, the symbol of "5, " is the space. */
static bool only_a_space_follows(table_field field, span line, char separator) {
    const size_t end = (size_t)(field.raw.at - line.at) + field.raw.size;
    return span_equal(span_after(line, end), (span){(const char[]){separator, ' '}, 2});
}

/* Empty columns, as spreadsheets leave them, do not count. */
static table_row split_pair(const table_layout *layout, span line) {
    table_field fields[FIELDS_MAX];
    const size_t count =
        split_fields(fields, layout->separator == BLANKS ? 2 : FIELDS_MAX, line, layout->separator);
    table_field pair[2] = {NO_FIELD, NO_FIELD};
    size_t filled = 0;
    for (size_t i = 0; i < count; i++) {
        if (fields[i].text.size > 0 && filled++ < 2) {
            pair[filled - 1] = fields[i];
        }
    }
    if (filled == 1 && layout->symbol_column == 1 &&
        only_a_space_follows(fields[0], line, layout->separator)) {
        pair[filled++].text = span_of(" ");
    }
    if (filled == 1 && count > 1) {
        return (table_row){bare_symbol(fields, count, layout->separator), trim(pair[0].text), 2};
    }
    return (table_row){pair[layout->symbol_column], trim(pair[layout->value_column].text), filled};
}

static table_row split_columns(const table_layout *layout, span line) {
    table_field fields[FIELDS_MAX];
    const size_t count = split_fields(fields, FIELDS_MAX, line, layout->separator);
    const table_field value = layout->value_column < count ? fields[layout->value_column] : NO_FIELD;
    table_field symbol = layout->symbol_column < count ? fields[layout->symbol_column] : NO_FIELD;
    if (symbol.text.size == 0 && is_one_character(symbol.raw)) {
        symbol.text = symbol.raw;
    }
    /* Between blanks an empty cell cannot be seen, so a short line may have lost any column. */
    const bool shifted = layout->separator == BLANKS && count < layout->columns;
    return (table_row){symbol, shifted ? NO_FIELD.text : trim(value.text), count};
}

table_row split_row(const table_layout *layout, span line) {
    return layout->columns == 2 ? split_pair(layout, line) : split_columns(layout, line);
}

bool is_entry(const table_layout *layout, table_row row) {
    return row.symbol.text.size > 0 && row.columns <= layout->columns && resembles_number(row.value);
}

bool is_one_character(span text) {
    uint32_t code_point;
    return text.size > 0 && utf8_decode(&code_point, text.at, text.size) == text.size;
}

bool resembles_entry(span line) {
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        const table_layout layout = plain_layout(*separator);
        const table_row row = split_row(&layout, line);
        if (is_one_character(row.symbol.text) && resembles_number(row.value)) {
            return true;
        }
    }
    return false;
}

/* ---- Headers ---- */

/* Goes by the first word, so "Frequency (%)" is a weight. */
static column_role role_of(span name) {
    static const char *const NAMES[][16] = {
        [COLUMN_SYMBOLS] = {"symbol", "symbols", "sym", "char", "character", "letter", "word", "token",
                            "byte"},
        [COLUMN_WEIGHTS] = {"weight", "weights", "frequency", "frequencies", "freq", "probability", "prob",
                            "percent", "percentage", "share", "p", "f", "w"},
        [COLUMN_COUNTS] = {"count", "counts", "occurrences", "n"},
        [COLUMN_CODEWORDS] = {"code", "codes", "codeword", "codewords"},
    };
    static const char *const MEASURES[] = {"length", "len", "size", NULL};
    size_t letters = 0;
    while (letters < name.size && is_ascii_letter(name.at[letters])) {
        letters++;
    }
    const span rest = span_after(name, letters);
    if (span_starts_with(rest, "/") || span_is_one_of(span_after(rest, span_run(rest, " _-")), MEASURES)) {
        return COLUMN_UNKNOWN; /* "n/a", "code length" */
    }
    for (column_role role = COLUMN_SYMBOLS; role <= COLUMN_CODEWORDS; role++) {
        if (span_is_one_of(span_first(name, letters), NAMES[role])) {
            return role;
        }
    }
    return COLUMN_UNKNOWN;
}

/* How well a column suits as the values; 0 if it does not. */
static int suitability(column_role role, size_t column, table_kind kind) {
    /* A first column named "code" or "n" is more likely the symbols. */
    const int base = column > 0 ? 2 : 1;
    if (role == COLUMN_CODEWORDS) {
        return column == 0 ? 0 : needs_weights(kind) ? 1 : base + 1;
    }
    return role == COLUMN_WEIGHTS || role == COLUMN_COUNTS ? base : 0;
}

/* Where no name says so: the first column that holds neither the values nor the numbers of the rows. */
static size_t guess_symbol_column(const table_layout *layout, const table_field *names) {
    static const char *const ROW_NUMBERS[] = {"", "#", "rank", "index", "id", "no", "no.", "nr", "row", NULL};
    for (size_t column = 0; column < layout->columns; column++) {
        if (column != layout->value_column && !span_is_one_of(names[column].text, ROW_NUMBERS)) {
            return column;
        }
    }
    return layout->value_column > 0 ? layout->value_column - 1 : 1;
}

static bool read_header(table_layout *layout, span line, table_kind kind) {
    table_field names[FIELDS_MAX];
    layout->columns = split_fields(names, FIELDS_MAX, line, layout->separator);
    size_t symbol_column = SIZE_MAX;
    int best = 0;
    for (size_t column = 0; column < layout->columns; column++) {
        const column_role role = role_of(names[column].text);
        if (resembles_number(names[column].text)) {
            return false;
        }
        if (role == COLUMN_SYMBOLS && symbol_column == SIZE_MAX) {
            symbol_column = column;
        } else if (suitability(role, column, kind) > best) {
            best = suitability(role, column, kind);
            layout->value_column = column;
            layout->value_role = role;
        }
    }
    layout->symbol_column = symbol_column != SIZE_MAX ? symbol_column : guess_symbol_column(layout, names);
    layout->header = line;
    return best > 0 && layout->columns >= 2;
}

/* Entries follow a header, though the first may be mistyped. Another header follows a title. */
static bool heads_entries(const table_layout *layout, line_reader below, table_kind kind) {
    span line;
    for (size_t i = 0; i < HEADER_SEARCH_LINES && next_line(&below, &line); i++) {
        if (is_entry(layout, split_row(layout, line))) {
            return true;
        }
        table_layout other = plain_layout(layout->separator);
        if (read_header(&other, line, kind) && !is_one_character(split_row(layout, line).symbol.text)) {
            return false;
        }
    }
    return false;
}

/* A header has known names. Above it is at most a title, of which one line may happen to read as an entry. */
static table_layout layout_from_header(line_reader lines, char separator, table_kind kind) {
    const table_layout plain = plain_layout(separator);
    size_t entries_above = 0;
    span line;
    for (size_t i = 0; i < HEADER_SEARCH_LINES && entries_above < 2 && next_line(&lines, &line); i++) {
        table_layout layout = plain;
        layout.header_line = lines.number;
        if (read_header(&layout, line, kind) && heads_entries(&layout, lines, kind)) {
            return layout;
        }
        entries_above += is_entry(&plain, split_row(&plain, line)) ? 1U + resembles_entry(line) : 0;
    }
    return plain;
}

/* ---- Choosing ---- */

/* The comma of "a 0,5" separates nothing, unlike that of "s1, 5". */
static bool splits_a_number(const table_layout *layout, table_row row, span line) {
    if (layout->separator != ',' || layout->header_line != 0 || row.symbol.quoted) {
        return false;
    }
    const span symbol = row.symbol.raw;
    const table_layout spaced = plain_layout(BLANKS);
    return symbol.size > 0 && is_ascii_digit(symbol.at[symbol.size - 1]) &&
           row.value.at == symbol.at + symbol.size + 1 &&
           (memchr(row.symbol.text.at, '\t', row.symbol.text.size) != NULL ||
            is_entry(&spaced, split_row(&spaced, line)));
}

static size_t score(const table_layout *layout, line_reader lines) {
    size_t entries = 0;
    size_t overlong = 0;
    span line;
    for (size_t i = 0; i < SAMPLE_LINES && next_line(&lines, &line); i++) {
        const table_row row = split_row(layout, line);
        entries += is_entry(layout, row) && !splits_a_number(layout, row, line);
        overlong += row.columns > layout->columns;
    }
    /* Blanks also explain "a: 5", so they must do more than twice as well as a mark: otherwise one line
     * that lacks its colon would make all other colons part of their symbols. Lines with too many columns
     * count a little, so that the message about them names the right cause. */
    const size_t unit = layout->separator == BLANKS ? SAMPLE_LINES : 2 * SAMPLE_LINES;
    return (entries + (entries > 0 && layout->header_line != 0)) * unit + overlong;
}

typedef struct {
    table_layout layout;
    size_t score;
} scored_layout;

static void consider(scored_layout *best, table_layout layout, size_t points) {
    if (points > best->score) {
        *best = (scored_layout){layout, points};
    }
}

table_layout detect_layout(line_reader lines, table_kind kind) {
    lines = first_lines(lines, SAMPLE_BYTES);
    scored_layout best = {plain_layout(BLANKS), 0};
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        const table_layout headed = layout_from_header(lines, *separator, kind);
        const table_layout plain = plain_layout(*separator);
        table_layout turned = plain;
        turned.symbol_column = 1;
        turned.value_column = 0;
        consider(&best, headed, score(&headed, lines));
        consider(&best, plain, score(&plain, lines));
        consider(&best, turned, score(&turned, lines) / TURNED_HANDICAP);
    }
    return best.layout;
}
