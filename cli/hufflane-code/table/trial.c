/* The entries of one reading, and whether they all fit it. */
#include "hufflane-code/table/reader.h"

/* A trial is given up once the misfits outnumber the fits by so many. */
#define MISFITS_MAX 8

/* Spreadsheets leave empty cells. But a blank and the separator can be symbols: " ,5" and ",,5". */
static void close_gaps(table_row *row, const column_plan *plan, const char *separator) {
    const bool had_three = row->count == 3;
    for (size_t i = row->count; i-- > 0 && row->count > plan->count;) {
        if (row->cells[i].text.size == 0 && (plan->count == 2 || plan->ranked)) {
            memmove(&row->cells[i], &row->cells[i + 1], (row->count-- - i) * sizeof(table_cell));
        }
    }
    table_cell *symbol = &row->cells[plan->symbols];
    if (symbol->text.size == 0 && !span_starts_with(symbol->written, "\"")) {
        symbol->text = symbol->written.size == 0 && plan->count == 2 && had_three ? trim(span_of(separator))
                                                                                  : symbol->written;
    }
}

static bool repeats_header(const table_row *row, const table_reading *reading) {
    const column_plan *plan = &reading->plan;
    column_plan again;
    return span_equal(row->line.text, reading->title) ||
           (!is_value(row->cells[plan->values].text) && !is_one_character(row->cells[plan->symbols].text) &&
            !holds_number(row->line.text) && plan_columns(&again, row, reading) && again.has_header &&
            again.count == plan->count && again.values == plan->values &&
            again.value_role == plan->value_role);
}

bool next_entry(table_reading *reading, table_row *row) {
    /* How the lines start that `build` prints after its rows. */
    static const char *const SUMMARY[] = {"total b", "average", "entropy", "saving", "Each", "Under", "One",
                                          "#",       "(",       "├",       "└",      "│",    "     ", NULL};
    const column_plan *plan = &reading->plan;
    while (next_row(reading, plan->count == 2 ? 2 : CELLS_MAX, row)) {
        span line = row->line.text;
        reading->in_summary |= plan->count > 2 && plan->has_header &&
                               (span_starts_with(line, "total bits ") || span_equal(line, span_of("()")));
        if ((reading->in_summary && span_skip_any(&line, SUMMARY)) || repeats_header(row, reading)) {
            continue;
        }
        close_gaps(row, plan, reading->separator);
        /* "# 5" and "#tag 5" are entries, and so is "# 5x", which does not fit. */
        const span value = row->cells[plan->values].text;
        if (!span_starts_with(trim(line), "#") || reading->shape == SHAPE_ACROSS ||
            (row->count == plan->count && !span_starts_with(row->cells[0].text, "# ") &&
             (is_value(value) || (span_run(value, DIGITS) > 0 && !span_holds(value, " "))))) {
            return true;
        }
    }
    return false;
}

/* "Table 1" fits as an entry and also as a title, and so does the start of "Let a = 5, b = 2". */
static bool may_be_caption(const table_row *row, const table_reading *reading) {
    static const char *const WORDS[] = {"Table",   "Figure",   "Example", "Exercise",
                                        "Problem", "Question", NULL};
    const table_line *below = reading->lines.at;
    span first = row->cells[0].written;
    return first.size > 1 && is_ascii_letter(*first.at) &&
           ((reading->lines.count > 1 && below->number > row->line.number + 1 &&
             below[1].number == below->number + 1) ||
            (reading->shape == SHAPE_LIST && first.at[first.size - 2] == ' ') ||
            (span_skip_any(&first, WORDS) && span_until(first, " ") == 0));
}

static bool check_row(trial *tried, const table_row *row, table_message *misfit) {
    const column_plan *plan = &tried->reading.plan;
    const bool blanks = strcmp(tried->reading.separator, BLANKS) == 0;
    const size_t line = row->line.number;
    const span value = row->cells[plan->values].text;
    /* A weight may have a blank before its thousands, and a codeword has none. */
    const bool is_code =
        plan->value_role == COLUMN_CODEWORDS || tried->reading.options->kind >= TABLE_OF_CODEWORDS;
    const bool is_two =
        blanks && holds_number(span_after(value, span_until(value, " \t"))) && (!is_value(value) || is_code);
    if (row->count + is_two > plan->count) {
        tried->overlong++;
        return set_message(misfit, line, "%s has %zu columns, not %zu", excerpt(row->line.text).text,
                           row->count + is_two, plan->count);
    }
    /* Between blanks an empty cell cannot be seen, so a short line may have lost any column. */
    const bool lacks_value = value.size == 0 || (row->count < plan->count && (blanks || !plan->has_header));
    if (lacks_value || (plan->symbols != NO_COLUMN && row->cells[plan->symbols].text.size == 0)) {
        return set_message(misfit, line, "%s has %s", excerpt(row->line.text).text,
                           lacks_value ? "no weight or codeword, or another separator than the other lines"
                                       : "no symbol (a space is written \" \")");
    }
    const bool has_value = is_value(value) || (is_code && span_equal(value, span_of(TABLE_NO_CODEWORD)));
    const span weight = row->cells[plan->weights].text;
    return (has_value && (plan->weights == NO_COLUMN || is_value(weight))) ||
           set_message(misfit, line, "%s is not a number", excerpt(has_value ? weight : value).text);
}

/* How much suggests a cut in the wrong place: 2 for "a:" or "a =", and 1 for "a 5, b" or inside "a 0,5". */
static size_t weigh_cut(const table_row *row, const table_reading *reading) {
    static const char *const MARKS[] = {"=", "|", "-", ":", NULL};
    const span left = row->cells[0].written;
    const span right = row->cells[1].written;
    if (strcmp(reading->separator, BLANKS) == 0 || *reading->separator == '\t') {
        const bool is_marked =
            row->count > 2 && (span_is_one_of(right, MARKS) || span_ends_in(row->cells[2].written, "|"));
        return is_marked || (left.size > 1 && span_ends_in(left, ",;:=|")) ? 2 : 0;
    }
    span word = left;
    while (span_ends_in(word, DIGITS ".")) {
        word.size--;
    }
    const bool between_digits =
        word.size < left.size && right.at == left.at + left.size + 1 && !reading->plan.has_header;
    return (left.size == row->cells[0].text.size && holds_number(left) && span_holds(left, ",;") &&
            span_holds(left, " \t")) ||
           (between_digits && strchr(",:", *reading->separator) != NULL &&
            (span_ends_in(word, " \t") || span_holds(right, " \t") || whole_number(left) == 0 ||
             reading->options->decimal_mark == ','));
}

trial try_reading(table_reading reading) {
    trial tried = {.reading = reading, .counts_up = true};
    const column_plan plan = reading.plan;
    const bool guesses = !plan.has_header && reading.options->columns[0].size == 0;
    size_t numeric = 0; /* symbols that are numbers, or have swallowed one */
    size_t bad_cuts = 0;
    bool ranks_follow = true;
    size_t last_rank = 0;
    span last_value = {"", 0};
    table_row row;
    for (; tried.rows <= 2 * tried.fits + MISFITS_MAX && next_entry(&reading, &row); tried.rows++) {
        table_message later;
        table_message *misfit = tried.misfit.line == 0 ? &tried.misfit : &later;
        tried.fits += check_row(&tried, &row, misfit);
        if (tried.rows == 0 && tried.fits == 1 && guesses && may_be_caption(&row, &reading)) {
            set_message(misfit, row.line.number, "%s may be a title or an entry",
                        excerpt(row.line.text).text);
        }
        const table_cell symbol = row.cells[plan.symbols];
        const span value = row.cells[plan.values].text;
        const size_t rank = is_value(row.cells[0].text) ? leading_number(row.cells[0].text) : SIZE_MAX;
        /* Ranks start at 0 or 1, and only equal values share one. */
        ranks_follow &=
            rank <= tried.rows + 1 && (tried.rows == 0 || rank + span_equal(value, last_value) > last_rank);
        tried.counts_up &= rank != SIZE_MAX && (tried.rows == 0 || rank == last_rank + 1);
        const bool is_quoted = symbol.written.size > symbol.text.size;
        tried.quoted += is_quoted;
        tried.thousands += span_run(value, DIGITS) == 3;
        const bool weight_first = plan.values == 0 && span_holds(value, ".,%/") &&
                                  whole_number(symbol.text) != SIZE_MAX; /* "0.25 7" */
        numeric += !weight_first && (is_value(symbol.text) || (strcmp(reading.separator, BLANKS) == 0 &&
                                                               !is_quoted && holds_number(symbol.text)));
        bad_cuts += weigh_cut(&row, &reading);
        last_rank = rank;
        last_value = value;
    }
    /* Numbers pass for symbols in the first column, after `uniq -c`, and across if they count up. */
    const bool symbols_fit = reading.shape == SHAPE_ACROSS
                                 ? numeric == 0 || (tried.counts_up && tried.rows > 2)
                                 : 2 * numeric < tried.rows || plan.symbols < plan.values ||
                                       (reading.lines.from_uniq && !plan.ranked);
    const bool explains = bad_cuts < tried.rows && (symbols_fit || !guesses) &&
                          (!plan.ranked || (ranks_follow && tried.rows > 1));
    tried.fits = explains ? tried.fits : 0;
    return tried;
}
