/* Tries each shape, separator and plan. One reading that fits every row is used; two are an error. */
#include "hufflane-code/table/reader.h"

#define TITLE_LINES_MAX 12
#define REMEDY "name the columns in a header or with --columns=SYMBOL,VALUE"

/* Within one shape the first that fits is meant, so "a: 5" has no symbol "a:" and "a -5" no dash. */
static const char *const SEPARATORS[] = {";", "|",  "=>", "=",  "->",   "→", " - ", " – ", " — ",
                                         ":", ", ", ",",  "\t", BLANKS, "-", "–",   "—",   NULL};

/* For a table without a header: symbol and value in either order, then both after a rank. */
static const column_plan PLANS[] = {{2, 0, 1, .weights = NO_COLUMN},
                                    {2, 1, 0, .weights = NO_COLUMN},
                                    {3, 1, 2, NO_COLUMN, .ranked = true},
                                    {3, 2, 1, NO_COLUMN, .ranked = true}};
static const column_plan VALUES_ALONE = {1, NO_COLUMN, 0, .weights = NO_COLUMN};
static const column_plan WEIGHTS_AND_CODE = {3, 0, 2, .weights = 1};

typedef struct {
    trial fitting[2];
    size_t count;
    trial nearest; /* of those that do not fit; it gives the message */
    double nearness;
    size_t title_weight; /* of the lines passed over */
} contest;

static void enter(contest *found, table_reading reading, column_plan plan) {
    reading.plan = plan;
    const trial tried = try_reading(reading);
    const size_t points = 2 * (tried.fits + plan.has_header) + tried.overlong;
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
    const bool is_across = reading.shape == SHAPE_ACROSS;
    const size_t before = found->count;
    table_reading below = reading;
    table_row row;
    if (!next_row(&below, CELLS_MAX, &row)) {
        return;
    }
    /* Between blanks, "code length" looks like two names. The row below tells how many there are. */
    if (!is_across && !is_value(row.cells[0].text) && !is_value(row.cells[1].text)) {
        const size_t most = next_row(&below, CELLS_MAX, &row) && row.count > 1 ? row.count : CELLS_MAX;
        below = reading;
        next_row(&below, most, &row);
    }
    const bool may_guess = found->title_weight == 0 && !(is_across && weigh_line(row.cells[1].text) > 0);
    reading = is_across ? below : reading;
    column_plan plan;
    if (plan_columns(&plan, &row, &reading) && (plan.has_header || may_guess)) {
        enter(found, plan.has_header ? below : reading, plan);
    }
    if (!may_guess || found->count > before || reading.options->columns[0].size > 0) {
        return;
    }
    if (reading.shape >= SHAPE_ACROSS && row.count == 1 &&
        (reading.title.size == 0 || span_ends_in(trim(reading.title), ":"))) {
        enter(found, reading, VALUES_ALONE);
    } else if (reading.options->kind == TABLE_TO_JUDGE && reading.shape != SHAPE_LIST) {
        enter(found, reading, WEIGHTS_AND_CODE);
    }
    for (size_t i = 0; i < (reading.shape == SHAPE_DOWN ? sizeof PLANS / sizeof *PLANS : 1); i++) {
        enter(found, reading, PLANS[i]);
    }
}

/* --columns leaves no doubt, and a header leaves none but that the table may lie across. */
static void try_shapes(contest *found, table_reading reading) {
    const span *columns = reading.options->columns;
    const trial *first = found->fitting;
    const table_shape alone = reading.lines.count == 1 ? SHAPE_ACROSS : SHAPE_COLUMN;
    reading.shape = whole_number(columns[0]) == 0 && whole_number(columns[1]) == 1 ? alone : SHAPE_DOWN;
    for (; reading.shape <= SHAPE_COLUMN; reading.shape++) {
        const size_t before = found->count;
        const bool may_lie_across =
            reading.shape == SHAPE_ACROSS && (first->rows == 1 || first->reading.plan.by_letter);
        const bool is_settled =
            before > 0 && (columns[0].size > 0 || (first->reading.plan.has_header && !may_lie_across));
        const bool skips = is_settled || (reading.shape == SHAPE_LIST
                                              ? before > 0
                                              : reading.shape == SHAPE_DOWN && reading.lines.bracketed);
        for (const char *const *at = SEPARATORS; *at != NULL && found->count == before && !skips; at++) {
            reading.separator = reading.shape == SHAPE_COLUMN ? WHOLE_LINE : *at;
            if (strcmp(*at, BLANKS) == 0 ||
                (reading.separator == *at && strstr(reading.lines.at->text.at, *at) != NULL)) {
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
    if (found->count == 0 && misfit->line == 0 && columns[0].size > 0) {
        return set_message(error, first.number, "%s lacks the column %s or %s, which --columns names",
                           excerpt(first.text).text, excerpt(columns[0]).text, excerpt(columns[1]).text);
    }
    if (found->count > 1 || misfit->line == 0) {
        return set_message(error, first.number, "the rows from %s on %s; " REMEDY " (0,1 for weights alone)",
                           excerpt(first.text).text,
                           found->count > 1 ? "can be read in more than one way" : "fit no known layout");
    }
    return set_message(
        error, misfit->line, "%s; mend the line, or " REMEDY "%s", misfit->text,
        misfit->line == found->nearest.reading.lines.at->number ? "; --skip=N leaves out a title" : "");
}

bool choose_reading(trial *chosen, table_lines lines, const table_options *options,
                    table_messages *messages) {
    contest found = {.nearness = -1};
    table_reading reading = {.options = options, .lines = lines, .title = {"", 0}};
    table_line noted = {{"", 0}, 0};
    /* A title is as short as it can be. Of a block of comments, only the ends can be anything else. */
    for (size_t i = 0, titles = 0; i < lines.count && titles <= TITLE_LINES_MAX && found.count == 0; i++) {
        if (found.title_weight < SURELY_AN_ENTRY &&
            !(is_comment(lines, i - 1) && is_comment(lines, i) && is_comment(lines, i + 1))) {
            try_shapes(&found, reading);
        }
        if (found.count == 0 && !is_comment(lines, i)) {
            reading.title = lines.at[i].text;
            noted = holds_number(noted.text) && !holds_number(reading.title) ? noted : lines.at[i];
            found.title_weight += weigh_line(reading.title);
            titles++;
        }
        reading.lines.at++;
        reading.lines.count--;
    }
    *chosen = *found.fitting;
    if (noted.number != 0 && (!chosen->reading.plan.has_header || holds_number(noted.text))) {
        set_message(&messages->title, noted.number, "skipped %s as a title or header",
                    excerpt(noted.text).text);
    }
    /* Lines such as "65,3" are pairs, unless all could have thousands and the symbols do not count up. */
    const bool are_pairs = found.count == 2 && found.fitting[1].reading.shape == SHAPE_COLUMN &&
                           chosen->reading.shape == SHAPE_DOWN && chosen->rows > 1 &&
                           (chosen->counts_up || chosen->thousands < chosen->rows);
    if (are_pairs && !chosen->counts_up) {
        set_message(&messages->doubt, 0,
                    "each comma is taken to end a symbol; if it marks decimals, add --decimal=comma");
    }
    return found.count == 1 || are_pairs ||
           refuse(&found, found.count > 0 ? *chosen->reading.lines.at : *lines.at, options->columns,
                  &messages->error);
}
