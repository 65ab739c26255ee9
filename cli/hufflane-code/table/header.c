#include "hufflane-code/table/header.h"

#include "hufflane-code/table/number.h"

/* Between blanks, "Huffman code" looks like two names. The row below tells how many there are. */
static void join_names(table_row *names, table_reading below) {
    static const char *const TAILS[] = {"of", "in", "%", NULL};
    table_row row;
    const size_t count = next_row(&below, &row) ? row.count : CELLS_MAX;
    for (size_t i = names->count; i-- > 1 && names->count > count;) {
        span *left = &names->cells[i - 1].text;
        const span right = names->cells[i].text;
        const span word = span_first(right, span_until(right, " "));
        const column_role role = role_of(right);
        if (only_qualifies(*left) || span_is_one_of(word, TAILS) || *word.at == '(' ||
            (role_of(*left) == COLUMN_CODEWORDS && (role == COLUMN_SYMBOLS || role == COLUMN_LENGTHS))) {
            left->size = (size_t)(right.at - left->at) + right.size;
            remove_cell(names, i);
        }
    }
}

/* The first column with a role in this range. Column 0 comes last: "code" or "n" there may be the symbols. */
static size_t find_role(const column_role *roles, column_role low, column_role high) {
    size_t i = 1;
    while (i < NO_COLUMN && (roles[i] < low || roles[i] > high)) {
        i++;
    }
    return i == NO_COLUMN && roles[0] >= low && roles[0] <= high ? 0 : i;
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

/* Known names also stand in a line of symbols with an "f", and in titles: "Weights:", "Frequency table". */
static bool is_header(const table_row *names, bool is_across) {
    static const char *const TITLE_ENDS[] = {"table", "example", "list", "distribution", NULL};
    bool has_value = false;
    size_t letters = 0;
    for (size_t i = 0; i < names->count; i++) {
        const span name = names->cells[i].text;
        has_value |= is_value(name) || span_holds(name, "\t");
        letters += span_until(name, ",;") == 1 && is_ascii_letter(*name.at);
    }
    const span last = names->cells[names->count - 1].text;
    const bool is_title = span_is_one_of(last, TITLE_ENDS) || span_ends_in(trim(names->line.text), ":") ||
                          (names->count == 1 && span_holds(last, " "));
    return !has_value && letters < 3 && (is_across || !is_title || role_of(last) == COLUMN_LENGTHS);
}

/* Where the names start again, as over halves side by side; or the number of names. */
static size_t find_repeat(const table_row *names, const column_role *roles, size_t values) {
    size_t i = values + 2;
    while (i < names->count && !span_equal(names->cells[i].text, names->cells[values].text) &&
           !(roles[i] == roles[values] && roles[i - 1] == COLUMN_SYMBOLS)) {
        i++;
    }
    return i < names->count ? i - values : names->count;
}

bool plan_columns(column_plan *plan, table_row names, table_reading below) {
    const table_kind kind = below.options->kind;
    const span *named = below.options->columns;
    if (IS_BLANKS(below.separator) && below.shape != SHAPE_ACROSS && !holds_number(names.line.text)) {
        join_names(&names, below);
    }
    column_role roles[CELLS_MAX + 1] = {COLUMN_UNKNOWN};
    for (size_t i = 0; i < names.count; i++) {
        roles[i] = role_of(names.cells[i].text);
    }
    const size_t weights = find_role(roles, COLUMN_WEIGHTS, COLUMN_COUNTS);
    const size_t codewords = find_role(roles, COLUMN_CODEWORDS, COLUMN_CODEWORDS);
    const size_t any_code = find_role(roles, COLUMN_CODEWORDS, COLUMN_BITS);
    const size_t code = codewords != NO_COLUMN && names.count > 2 ? codewords : any_code;
    const bool wants_code =
        kind >= TABLE_OF_CODEWORDS || (kind == TABLE_OF_EITHER && codewords == code && code > 0);
    const size_t values = weights == NO_COLUMN || (wants_code && code != NO_COLUMN) ? code : weights;
    *plan = (column_plan){
        find_repeat(&names, roles, values), find_symbols(&names, roles, values), values, weights,
        .has_header = values != NO_COLUMN && is_header(&names, below.shape == SHAPE_ACROSS)};
    if (named->size > 0) {
        plan->count = names.count;
        plan->symbols = find_column(&names, named[0]);
        plan->values = find_column(&names, named[1]);
        plan->has_header |= whole_number(named[0]) > CELLS_MAX || whole_number(named[1]) > CELLS_MAX;
    }
    plan->has_both =
        kind == TABLE_TO_JUDGE && plan->has_header && weights != plan->values && weights != NO_COLUMN;
    plan->value_role = plan->has_header && plan->values < NO_COLUMN ? roles[plan->values] : COLUMN_UNKNOWN;
    plan->weight_role = roles[weights];
    return plan->values < NO_COLUMN && plan->symbols <= NO_COLUMN && plan->symbols != plan->values &&
           (plan->has_header || named->size > 0);
}
