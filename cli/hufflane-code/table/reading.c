#include "hufflane-code/table/reading.h"

#include "hufflane-code/show.h"
#include "hufflane-code/table/header.h"
#include "hufflane-code/table/number.h"

#define TITLE_LINES_MAX 12
#define SURELY_ENTRIES 100
#define REMEDY "name the columns in a header or with --columns=SYMBOL,VALUE"

/* Within one shape the first that fits is meant, so "a: 5" has no symbol "a:" and "a -5" no dash. */
static const char *const SEPARATORS[] = {";",  "|", "=>", "=",    "->", "→", " - ", " – ", " — ", ":", "：",
                                         ", ", ",", "\t", BLANKS, "  ", "-", "–",   "—",   "(",   NULL};

/* What a table without a header may hold. Only one that runs down may start with a rank or a weight. */
static const column_plan GUESSES[] = {
    {.count = 1, .symbols = NO_COLUMN, .values = 0},
    {.count = 3, .symbols = 0, .values = 2, .weights = 1, .has_both = true},
    {.count = 2, .symbols = 0, .values = 1},
    {.count = 2, .symbols = 1, .values = 0},
    {.count = 3, .symbols = 1, .values = 2, .ranked = true},
    {.count = 3, .symbols = 2, .values = 1, .ranked = true},
};

typedef struct {
    trial fitting[2];
    size_t count;
    trial nearest; /* of those that do not fit; it gives the message */
    double nearness;
    size_t doubts; /* that the lines passed over are a title */
} contest;

/* With any doubt, only a header below can say that a line is a title, and with SURELY_ENTRIES nothing can. */
static size_t doubt_title(span line) {
    /* What stands where a number is missing, and what would turn lengths into weights if it were dropped. */
    static const char *const ENDINGS[] = {"n/a", "na", "null", "none", "?", "-", "length", "lengths", NULL};
    static const char GAPS[] = " \t,;:=|>";
    span last = {"", 0};
    size_t words = 0;
    size_t values = 0;
    size_t letters = 0; /* words of one character at the start */
    for (span rest = line; (rest = span_after(rest, span_run(rest, GAPS))).size > 0; words++) {
        last = span_first(rest, span_until(rest, GAPS));
        values += is_value(last);
        letters += letters == words && is_one_character(last);
        rest = span_after(rest, last.size);
    }
    if (values > 0 && 2 * values >= words) {
        return letters > 0 || values > 1 ? SURELY_ENTRIES : SURELY_ENTRIES / 2;
    }
    /* Spreadsheets start their errors with "#", and full-width digits start with the two bytes after it. */
    return holds_number(line) || span_is_one_of(last, ENDINGS) || span_starts_with(last, "#") ||
           span_starts_with(last, "\xEF\xBC") || (words == 1 && span_holds(line, "\t,;|=" DIGITS)) ||
           span_starts_with(line, "'") || letters > 1 || (letters > 0 && words <= 2);
}

static void enter(contest *found, table_reading reading, column_plan plan) {
    const bool is_flat = reading.shape == SHAPE_LIST || reading.shape == SHAPE_VALUES;
    if ((plan.count == 1) != (reading.shape == SHAPE_VALUES) || (is_flat && plan.count > 2)) {
        return;
    }
    plan.is_guess = !plan.has_header && (is_flat || reading.options->columns->size == 0);
    reading.plan = plan;
    const trial tried = try_reading(reading);
    const size_t points = 2 * (tried.fits + plan.has_header) + (tried.fits == 0 ? tried.overlong : 0);
    const double nearness =
        (double)points / (double)(tried.rows + plan.has_header + 1 + (reading.shape != SHAPE_DOWN));
    if (tried.fits > 0 && tried.misfit.line == 0) {
        found->fitting[found->count++ > 0] = tried;
    } else if (tried.misfit.line != 0 && nearness > found->nearness) {
        found->nearest = tried;
        found->nearness = nearness;
    }
}

/* Tries the plan that the first row or --columns gives, and else the usual ones. */
static void try_plans(contest *found, table_reading reading) {
    const size_t before = found->count;
    table_reading below = reading;
    table_row names;
    if (!next_row(&below, &names)) {
        return;
    }
    reading = reading.shape == SHAPE_ACROSS ? below : reading;
    column_plan plan;
    if (plan_columns(&plan, names, below) && (plan.has_header || found->doubts == 0)) {
        enter(found, plan.has_header ? below : reading, plan);
    }
    const bool guesses = found->doubts == 0 && found->count == before && reading.options->columns->size == 0;
    for (size_t i = 0; guesses && i < sizeof GUESSES / sizeof *GUESSES; i++) {
        if ((reading.shape == SHAPE_DOWN || GUESSES[i].symbols == 0 || GUESSES[i].count == 1) &&
            (!GUESSES[i].has_both || reading.options->kind == TABLE_TO_JUDGE)) {
            enter(found, reading, GUESSES[i]);
        }
    }
}

static bool is_worth_trying(const contest *found, table_reading reading) {
    const span *columns = reading.options->columns;
    const trial *first = found->fitting;
    /* --columns leaves no doubt, and a header none but that it is the first line of a table across. */
    const bool is_open =
        columns->size == 0 && reading.shape != SHAPE_LIST &&
        (!first->reading.plan.has_header || (reading.shape == SHAPE_ACROSS && first->rows < 3));
    /* Above values alone, any title but a lead-in may be their symbols. */
    const span title = trim(reading.title);
    const bool leads_in = title.size == 0 || span_ends_in(title, ":") || role_of(title) == COLUMN_WEIGHTS;
    const bool wants_values = whole_number(columns[0]) == 0 && whole_number(columns[1]) == 1;
    const bool may_suit = !wants_values && (reading.shape != SHAPE_DOWN || !reading.lines.bracketed);
    return (found->count == 0 || is_open) && (reading.shape == SHAPE_VALUES ? leads_in : may_suit);
}

static void try_shapes(contest *found, table_reading reading) {
    for (reading.shape = SHAPE_DOWN; reading.shape <= SHAPE_VALUES; reading.shape++) {
        const size_t before = found->count;
        const bool one_a_line =
            reading.shape == SHAPE_VALUES && reading.lines.count > 1 && !reading.lines.bracketed;
        const char *const *at = one_a_line ? (const char *const[]){WHOLE_LINE, NULL} : SEPARATORS;
        for (; *at != NULL && found->count == before && is_worth_trying(found, reading); at++) {
            reading.separator = *at;
            if (one_a_line || IS_BLANKS(*at) || strstr(reading.lines.at->text.at, *at) != NULL) {
                try_plans(found, reading);
            }
        }
    }
}

static bool is_comment(table_lines lines, size_t i) {
    return i < lines.count && span_starts_with(trim(lines.at[i].text), "#");
}

static bool refuse(const contest *found, table_line first, const span *columns, table_message *error) {
    const table_message *misfit = &found->nearest.misfit;
    if (found->count == 0 && misfit->line != 0) {
        const bool is_top = misfit->line == first.number || found->nearest.reading.title.size > 0;
        return set_message(error, misfit->line, "%s; mend the line, or " REMEDY "%s", misfit->text,
                           is_top ? "; --skip=N leaves out a title" : "");
    }
    const char *cause = found->count > 1    ? "can be read in more than one way"
                        : columns->size > 0 ? "lack a column that --columns names"
                                            : "do not show which column is which";
    return set_message(error, first.number, "the rows from %s on %s; " REMEDY " (0,1 for weights alone)",
                       excerpt(first.text).text, cause);
}

bool choose_reading(trial *chosen, table_lines lines, const table_options *options,
                    table_messages *messages) {
    contest found = {.nearness = -1};
    table_reading reading = {.options = options, .lines = lines, .title = {"", 0}};
    table_line noted = {{"", 0}, 0};
    for (size_t i = 0, titles = 0; i < lines.count && titles <= TITLE_LINES_MAX && found.count == 0; i++) {
        /* Of a block of comments, only the ends can be anything else. */
        if (found.doubts < SURELY_ENTRIES &&
            !(is_comment(lines, i - 1) && is_comment(lines, i) && is_comment(lines, i + 1))) {
            try_shapes(&found, reading);
        }
        if (found.count == 0 && !is_comment(lines, i)) {
            /* Below a header that suits some rows, a line is a spoilt entry. But a plural makes a title. */
            found.doubts += found.nearest.reading.plan.has_header && found.nearest.fits > 0 && titles > 0 &&
                            !span_ends_in(trim(reading.title), "s");
            reading.title = lines.at[i].text;
            noted = holds_number(noted.text) && !holds_number(reading.title) ? noted : lines.at[i];
            found.doubts += doubt_title(reading.title);
            titles++;
        }
        reading.lines.at++;
        reading.lines.count--;
    }
    *chosen = *found.fitting;
    if (noted.number != 0 && (!chosen->reading.plan.has_header || holds_number(noted.text))) {
        set_message(&messages->title, noted.number, "skipped %s as a heading", excerpt(noted.text).text);
    }
    /* Lines such as "65,3" are pairs, unless all could have thousands and the symbols do not count up. */
    const bool are_pairs = found.count == 2 && found.fitting[1].reading.shape == SHAPE_VALUES &&
                           chosen->reading.shape == SHAPE_DOWN && chosen->rows > 1 &&
                           (chosen->counts_up || chosen->thousands < chosen->rows);
    if (are_pairs && !chosen->counts_up) {
        set_message(&messages->doubt, 0, "each comma is taken to end a symbol, unless --decimal=comma");
    }
    return found.count == 1 || are_pairs ||
           refuse(&found, found.count > 0 ? reading.lines.at[-1] : *lines.at, options->columns,
                  &messages->error);
}
