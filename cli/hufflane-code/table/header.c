/* What a header says of the columns, and which lines above a table may be its title. */
#include "hufflane-code/table/reader.h"

/* Takes the next word that says what a column holds: "Huffman" and "relative" do not. */
static column_role take_role(span *name) {
    static const char *const NAMES[][16] = {
        [COLUMN_UNKNOWN] = {"huffman", "relative", "bit", "fixed", "variable", "number", "of"},
        [COLUMN_SYMBOLS] = {"symbol", "symbols", "sym", "char", "character", "letter", "word", "token",
                            "byte"},
        [COLUMN_WEIGHTS] = {"weight", "weights", "frequency", "frequencies", "freq", "probability",
                            "probabilities", "prob", "percent", "percentage", "share", "p", "f", "w"},
        [COLUMN_COUNTS] = {"count", "counts", "occurrences", "n"},
        [COLUMN_CODEWORDS] = {"code", "codes", "codeword", "codewords"},
        [COLUMN_LENGTHS] = {"length", "lengths", "len", "codelength"},
        [COLUMN_BITS] = {"bits"},
    };
    span word;
    do {
        *name = span_after(*name, span_run(*name, " \t_-*#.%"));
        word = span_first(*name, span_run(*name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"));
        *name = span_after(*name, word.size);
    } while (span_is_one_of(word, NAMES[COLUMN_UNKNOWN]));
    column_role role = COLUMN_BITS;
    while (role != COLUMN_UNKNOWN && !span_is_one_of(word, NAMES[role])) {
        role--;
    }
    return span_starts_with(*name, "/") ? COLUMN_UNKNOWN : role;
}

/* The first word decides, as in "Frequency (%)", unless it only qualifies the next, as in "code length". */
static column_role role_of(span name) {
    const column_role first = take_role(&name);
    const column_role second = take_role(&name);
    const bool qualifies = first == COLUMN_SYMBOLS ? second < COLUMN_CODEWORDS : first >= COLUMN_CODEWORDS;
    return qualifies && second > COLUMN_SYMBOLS && second != COLUMN_BITS ? second : first;
}

/* The first column with a role in this range. Column 0 comes last: "code" or "n" there may be the symbols. */
static size_t find_role(const column_role *roles, column_role low, column_role high) {
    size_t i = 1;
    while (i <= CELLS_MAX && (roles[i % CELLS_MAX] < low || roles[i % CELLS_MAX] > high)) {
        i++;
    }
    return i <= CELLS_MAX ? i % CELLS_MAX : NO_COLUMN;
}

/* The one so named, else the first that holds neither values nor row numbers, else the last of those. */
static size_t find_symbols(const table_row *names, const column_role *roles, size_t values) {
    static const char *const ROW_NUMBERS[] = {"", "#", "rank", "index", "id", "no", "no.", "nr", "row", NULL};
    size_t best = NO_COLUMN;
    for (size_t i = 0; i < names->count && roles[best] != COLUMN_SYMBOLS; i++) {
        const bool is_free = i != values && (roles[i] == COLUMN_UNKNOWN || best == NO_COLUMN);
        const bool is_better =
            best == NO_COLUMN || (i < values && span_is_one_of(names->cells[best].text, ROW_NUMBERS));
        best = roles[i] == COLUMN_SYMBOLS || (is_free && is_better) ? i : best;
    }
    return best;
}

/* By a number from 1 or by a name. The number 0 gives NO_COLUMN, and what is not there SIZE_MAX. */
static size_t find_column(const table_row *names, span wanted) {
    size_t place = whole_number(wanted);
    for (size_t i = 0; i < names->count && place > CELLS_MAX; i++) {
        const span name = names->cells[i].text;
        place = name.size == wanted.size && strncasecmp(name.at, wanted.at, name.size) == 0 ? i + 1 : place;
    }
    return place == 0 ? NO_COLUMN : place <= names->count ? place - 1 : SIZE_MAX;
}

/* Known names also stand in a line of symbols with an "f", and in titles: "Weights:", "Huffman code quiz". */
static bool is_header(const table_row *names, const column_role *roles, const table_reading *reading) {
    bool has_value = reading->shape == SHAPE_LIST && (names->count > 2 || holds_number(names->line.text));
    size_t letters = 0;
    for (size_t i = 0; i < names->count; i++) {
        has_value |= is_value(names->cells[i].text);
        letters += span_until(names->cells[i].text, ",;") == 1 && is_ascii_letter(*names->cells[i].text.at);
    }
    const size_t end = names->count - 1;
    const span last = names->cells[end].text;
    const span tail = trim(span_after(last, span_until(last, " "))); /* the words after its first */
    const bool by_blanks =
        strchr(" \t\n", *reading->separator) != NULL && !span_holds(names->line.text, "\t");
    const bool is_prose = by_blanks && reading->shape != SHAPE_ACROSS && roles[end] != COLUMN_LENGTHS &&
                          tail.size > 0 &&
                          (span_holds(tail, " ") || end == 0 || (end == 1 && roles[0] != COLUMN_SYMBOLS));
    return !has_value && letters < 3 && !is_prose && !(end == 0 && span_ends_in(last, ":"));
}

bool plan_columns(column_plan *plan, const table_row *names, const table_reading *reading) {
    const table_kind kind = reading->options->kind;
    const span *named = reading->options->columns;
    column_role roles[CELLS_MAX + 1] = {COLUMN_UNKNOWN};
    for (size_t i = 0; i < names->count; i++) {
        roles[i] = role_of(names->cells[i].text);
    }
    const size_t weights = find_role(roles, COLUMN_WEIGHTS, COLUMN_COUNTS);
    const size_t codewords = find_role(roles, COLUMN_CODEWORDS, COLUMN_CODEWORDS);
    const size_t code = codewords != NO_COLUMN ? codewords : find_role(roles, COLUMN_LENGTHS, COLUMN_BITS);
    const bool wants_code =
        kind >= TABLE_OF_CODEWORDS || (kind == TABLE_OF_EITHER && codewords == code && code > 0);
    *plan = (column_plan){
        names->count, .values = weights == NO_COLUMN || (wants_code && code != NO_COLUMN) ? code : weights};
    plan->symbols = find_symbols(names, roles, plan->values);
    plan->has_header = plan->values != NO_COLUMN && is_header(names, roles, reading);
    size_t halves = 0; /* Halves side by side repeat their names, and are left to be read as a list. */
    for (size_t i = 1; i < names->count; i++) {
        halves += roles[i] > COLUMN_SYMBOLS && roles[i - 1] == COLUMN_SYMBOLS;
        halves +=
            i > plan->values && span_equal(names->cells[i].text, names->cells[plan->values].text) ? 2 : 0;
    }
    if (named[0].size > 0) {
        plan->symbols = find_column(names, named[0]);
        plan->values = find_column(names, named[1]);
        plan->has_header |= whole_number(named[0]) > CELLS_MAX || whole_number(named[1]) > CELLS_MAX;
    }
    plan->weights =
        kind == TABLE_TO_JUDGE && plan->has_header && weights != plan->values ? weights : NO_COLUMN;
    plan->value_role = plan->has_header && plan->values < NO_COLUMN ? roles[plan->values] : COLUMN_UNKNOWN;
    plan->weight_role = roles[weights];
    plan->by_letter = plan->values < NO_COLUMN && names->cells[plan->values].text.size <= 2;
    return plan->values < NO_COLUMN && plan->symbols <= NO_COLUMN && plan->symbols != plan->values &&
           (names->count > 1 || reading->shape >= SHAPE_ACROSS) &&
           (named[0].size > 0 || (plan->has_header && halves < 2));
}

size_t weigh_line(span line) {
    /* What stands where a number is missing, and what would turn lengths into weights if it were dropped. */
    static const char *const ENDINGS[] = {"n/a", "na", "null", "none", "?", "length", "lengths", NULL};
    static const char GAPS[] = " \t,;:=|";
    span words[3] = {{"", 0}, {"", 0}, {"", 0}};
    size_t count = 0;
    for (span rest = line; (rest = span_after(rest, span_run(rest, GAPS))).size > 0; count++) {
        words[count < 2 ? count : 2] = span_first(rest, span_until(rest, GAPS));
        rest = span_after(rest, span_until(rest, GAPS));
    }
    if (is_value(words[1]) && (count == 2 || is_one_character(words[0]))) {
        return is_one_character(words[0]) ? SURELY_AN_ENTRY : SURELY_AN_ENTRY / 2;
    }
    /* Spreadsheets start their errors with "#", and full-width digits start with the two bytes after it. */
    const span last = words[count > 2 ? 2 : count == 2];
    return holds_number(line) || span_is_one_of(last, ENDINGS) || span_starts_with(last, "#") ||
           span_starts_with(last, "\xEF\xBC") || (count == 1 && span_ends_in(line, "\t,;" DIGITS)) ||
           (is_one_character(words[0]) && (count <= 2 || is_one_character(words[1])));
}
