#include "hufflane-code/table/trial.h"

#include "hufflane-code/show.h"
#include "hufflane-code/table/header.h"
#include "hufflane-code/table/number.h"

#define MISFITS_MAX 8 /* A trial is given up once the misfits outnumber the fits by so many. */
static const char TOO_MANY_CELLS[] = "has too many columns";
static const char NO_NUMBER[] = "is not a number";

/* Spreadsheets leave empty cells. But a blank and the separator can be symbols: " ,5" and ",,5". */
static void close_gaps(table_row *row, const column_plan *plan, const char *separator) {
    const bool may_be_separator = plan->count == 2 && row->count == 3 && *separator != '\t';
    for (size_t i = row->count; i-- > 0 && row->count > plan->count;) {
        if (row->cells[i].text.size == 0 && (plan->count == 2 || plan->ranked)) {
            remove_cell(row, i);
        }
    }
    table_cell *symbol = &row->cells[plan->symbols];
    if (symbol->text.size == 0 && !span_starts_with(symbol->written, "\"")) {
        symbol->text = may_be_separator ? trim(span_of(separator)) : symbol->written;
    }
}

static bool repeats_header(const table_row *row, const table_reading *reading) {
    const column_plan *plan = &reading->plan;
    column_plan again;
    return span_equal(row->line.text, reading->title) ||
           (!is_value(row->cells[plan->values].text) && !is_one_character(row->cells[plan->symbols].text) &&
            !holds_number(row->line.text) && plan_columns(&again, *row, *reading) && again.has_header &&
            again.values == plan->values && again.value_role == plan->value_role);
}

bool next_entry(table_reading *reading, table_row *row) {
    /* How the lines start that `build` prints after its rows. */
    static const char *const SUMMARY[] = {"total b", "average", "entropy", "saving", "Each", "Under", "One",
                                          "#",       "(",       "├",       "└",      "│",    "     ", NULL};
    const column_plan *plan = &reading->plan;
    while (next_row(reading, row)) {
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
            ((row->count == plan->count || *reading->separator != ' ') &&
             !span_starts_with(row->cells[0].text, "# ") &&
             (is_value(value) || (span_run(value, DIGITS) > 0 && !span_holds(value, " "))))) {
            return true;
        }
    }
    return false;
}

/* "Table 1" fits as an entry and also as a title, and so does the start of "Let a = 5, b = 2". */
static bool may_be_title(const table_row *row, const table_reading *reading) {
    static const char *const LEAD[] = {"Table", "Figure", "Example", "Exercise", "Problem", "Question", NULL};
    span first = row->cells[0].written;
    const table_line *below = reading->lines.at;
    const bool stands_apart = reading->lines.count > 1 && below->number > row->line.number + 1 &&
                              below[1].number == below->number + 1;
    const bool is_word = span_run(first, LETTERS) > 1;
    const bool is_prose = is_word && span_ends_in(first, LETTERS) && first.at[first.size - 2] == ' ';
    return (is_word && stands_apart) || (is_prose && reading->shape == SHAPE_LIST) ||
           (span_skip_any(&first, LEAD) && span_until(first, " ") == 0);
}

/* Returns what is wrong with the row, or NULL. */
static const char *find_fault(const table_row *row, const table_reading *reading, bool is_first) {
    const column_plan *plan = &reading->plan;
    const table_cell symbol = row->cells[plan->symbols];
    const span value = row->cells[plan->values].text;
    /* A cell may hide another, as "a<tab>5", "7 b" in a list, and "5 010" unless it is a weight. */
    const bool is_code = plan->value_role == COLUMN_CODEWORDS || reading->options->kind >= TABLE_OF_CODEWORDS;
    const bool in_value = IS_BLANKS(reading->separator) && (is_code || !is_value(value)) &&
                          holds_number(span_after(value, span_until(value, " \t")));
    const char *gaps = reading->shape == SHAPE_LIST && span_run(symbol.text, DIGITS) > 0 ? "\t " : "\t";
    const bool in_symbol = plan->is_guess && !symbol.quoted && span_holds(trim(symbol.text), gaps);
    if (row->count > plan->count || in_value || (in_symbol && value.size > 0)) {
        return TOO_MANY_CELLS;
    }
    /* Between blanks an empty cell cannot be seen, so a short line may have lost any column. */
    if (value.size == 0 || (row->count < plan->count && (*reading->separator == ' ' || !plan->has_header))) {
        return "has no weight or codeword, or another separator than the other lines";
    }
    if (plan->symbols != NO_COLUMN && symbol.text.size == 0) {
        return "has no symbol (a space is written \" \")";
    }
    if (!is_value(value) && !(is_code && span_equal(value, span_of(TABLE_NO_CODEWORD)))) {
        return NO_NUMBER;
    }
    return is_first && plan->is_guess && may_be_title(row, reading) ? "may be a title or an entry" : NULL;
}

/* Whether the first cut fell inside a number, as in "a 0,5" or "12:30 5". */
static bool cuts_a_number(span left, span right, const table_reading *reading) {
    const char mark = *reading->separator;
    const bool is_decimal = mark == ',' && (span_holds(left, " =") || reading->options->decimal_mark == ',');
    return strchr(",:", mark) != NULL && span_ends_in(left, DIGITS) && holds_number(left) &&
           right.at == left.at + left.size + 1 && span_run(right, DIGITS) > 0 &&
           (is_decimal || span_holds(right, " \t"));
}

/* Whether the symbol is more likely a value, or holds one. Whole numbers pass in the first column. */
static bool looks_like_value(span symbol, span value, const table_reading *reading) {
    if (is_value(symbol)) {
        return reading->plan.symbols > reading->plan.values || reading->shape == SHAPE_ACROSS ||
               (span_holds(symbol, ".,%/") && whole_number(value) != SIZE_MAX);
    }
    const bool is_loose = strchr(" (-", *reading->separator) != NULL || reading->lines.bracketed;
    return *reading->separator != '\t' && holds_number(symbol) && span_holds(symbol, is_loose ? " ,;" : ",;");
}

/* Any one symbol may be odd, but a reading that makes half of them so has cut in the wrong place. */
static bool is_odd(const table_row *row, const table_row *last, const table_reading *reading) {
    const table_cell symbol = row->cells[reading->plan.symbols];
    /* What is left of "a: 5", and what comes again in "a = 5" and "0,5". */
    const bool keeps_mark = symbol.text.size > 1 && span_ends_in(symbol.written, ",;:=|");
    const bool recurs = symbol.text.size == 1 && span_holds(symbol.text, "0=:-") &&
                        span_equal(symbol.text, last->cells[reading->plan.symbols].text);
    return (keeps_mark && reading->plan.count < 4) || recurs ||
           (reading->plan.is_guess && !symbol.quoted &&
            (looks_like_value(symbol.text, row->cells[reading->plan.values].text, reading) ||
             cuts_a_number(row->cells[0].written, row->cells[1].written, reading)));
}

static void count_row(trial *tried, const table_row *row, const table_row *last,
                      const table_reading *reading) {
    const span value = row->cells[reading->plan.values].text;
    const char *fault = find_fault(row, reading, tried->rows == 0);
    if (fault != NULL && tried->misfit.line == 0) {
        const span shown = fault == NO_NUMBER ? value : row->line.text;
        set_message(&tried->misfit, row->line.number, "%s %s", excerpt(shown).text, fault);
    }
    tried->fits += fault == NULL;
    tried->overlong += fault == TOO_MANY_CELLS;
    tried->odd += is_odd(row, last, reading);
    tried->quoted += row->cells[reading->plan.symbols].quoted;
    tried->thousands += span_run(value, DIGITS) == 3;
    /* Ranks start at 0 or 1, and only equal values share one. */
    const size_t rank = is_value(row->cells[0].text) ? leading_number(row->cells[0].text) : SIZE_MAX;
    const size_t last_rank = leading_number(last->cells[0].text);
    const bool ties = span_equal(value, last->cells[reading->plan.values].text);
    tried->has_ranks &= rank <= tried->rows + 1 && (tried->rows == 0 || rank + ties > last_rank);
    const bool follows = rank != SIZE_MAX && (tried->rows == 0 || rank == last_rank + 1);
    const bool alternates = tried->rows % 2 == 1 || rank - tried->rows / 2 <= 1;
    tried->counts_up &= reading->shape == SHAPE_VALUES ? alternates : follows;
    tried->rows++;
}

trial try_reading(table_reading reading) {
    trial tried = {.reading = reading, .has_ranks = true, .counts_up = true};
    table_row last = {0};
    for (table_row row; tried.rows <= 2 * tried.fits + MISFITS_MAX && next_entry(&reading, &row);
         last = row) {
        count_row(&tried, &row, &last, &reading);
    }
    /* Numbers are symbols across if they count up, and after `uniq -c` unless its counts do. */
    const bool is_numbered = tried.counts_up && tried.rows > 2;
    const bool is_uniq = reading.lines.from_uniq && reading.plan.values == 0 && !is_numbered;
    const bool symbols_fit =
        2 * tried.odd < tried.rows || (reading.shape == SHAPE_ACROSS ? is_numbered : is_uniq);
    const bool rows_fit =
        reading.plan.ranked ? tried.has_ranks && tried.rows > 1 : tried.rows + reading.plan.count > 2;
    tried.fits = symbols_fit && rows_fit ? tried.fits : 0;
    if (reading.shape == SHAPE_VALUES && is_numbered && tried.rows > 4 && tried.rows % 2 == 0 &&
        tried.reading.lines.count == 1 && !reading.lines.bracketed && reading.options->columns->size == 0) {
        set_message(&tried.misfit, last.line.number, "may be pairs, or weights alone (--columns=0,1)");
    }
    return tried;
}
