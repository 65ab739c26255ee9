#include "hufflane-code/table/weights.h"

#include <math.h>

#include "hufflane-code/show.h"
#include "hufflane-code/table/number.h"

/* Decimals are kept while the total stays below this, which leaves room for 32 bits a symbol. */
#define SCALED_TOTAL_MAX 0x1p59
/* How far rounded weights may miss their sum, as a share of it. */
#define SUM_TOLERANCE 0.01L
#define TWO_MARKS "%s needs a decimal comma, but %s on line %zu needs a decimal point"
#define AMBIGUOUS "%s is ambiguous: decimals or thousands? Name the decimal mark: --decimal=point or comma"

/* One decimal mark holds for the whole table. */
static bool infer_decimal_mark(char *mark, table_column column, table_message *error) {
    const span *values = column.values;
    /* The first values that read only with a decimal point, only with a comma, and differently with each. */
    size_t point_only = SIZE_MAX;
    size_t comma_only = SIZE_MAX;
    size_t two_ways = SIZE_MAX;
    for (size_t i = column.alphabet->count; i-- > 0;) {
        decimal point, comma;
        const bool point_reads = parse_number(&point, values[i], '.') == NULL;
        if (point_reads != (parse_number(&comma, values[i], ',') == NULL)) {
            *(point_reads ? &point_only : &comma_only) = i;
        } else if (point_reads && (point.digits != comma.digits || point.exponent != comma.exponent)) {
            two_ways = i;
        }
    }
    const symbol_entry *symbols = column.alphabet->symbols;
    if (point_only != SIZE_MAX && comma_only != SIZE_MAX) {
        return set_message(error, symbols[comma_only].line, TWO_MARKS, excerpt(values[comma_only]).text,
                           excerpt(values[point_only]).text, symbols[point_only].line);
    }
    /* Where nothing shows which it is, a mark among counts separates thousands. */
    const bool is_open = point_only == SIZE_MAX && comma_only == SIZE_MAX && two_ways != SIZE_MAX;
    *mark = comma_only != SIZE_MAX || (is_open && span_holds(values[two_ways], ".")) ? ',' : '.';
    return !is_open || column.role == COLUMN_COUNTS ||
           set_message(error, symbols[two_ways].line, AMBIGUOUS, excerpt(values[two_ways]).text);
}

static long double value_of(decimal value) {
    return (long double)value.digits * (value.exponent == 0 ? 1 : powl(10, value.exponent));
}

/* A last row named "total" is no symbol if it is the sum of the others, give or take their rounding. */
static void drop_total(symbol_set *alphabet, const decimal *numbers, long double *sum, table_message *note) {
    static const char *const NAMES[] = {"total", "total:", "totals", "grand total", "sum", NULL};
    const size_t others = alphabet->count - 1;
    const symbol_entry *last = &alphabet->symbols[others];
    const long double rest = *sum - value_of(numbers[others]);
    if (others >= 2 && span_is_one_of(last->text, NAMES) &&
        fabsl(value_of(numbers[others]) - rest) <= rest * SUM_TOLERANCE) {
        set_message(note, last->line, "skipped %s, the sum of the other weights", excerpt(last->text).text);
        alphabet_drop_last(alphabet);
        *sum = rest;
    }
}

/* Among percentages "0.5" may be a half or have lost its sign. It is a half if all then add up to 1. */
static bool check_percentages(table_column column, const decimal *numbers, long double sum,
                              table_message *error) {
    const bool add_up = fabsl(sum - 1) <= SUM_TOLERANCE;
    for (size_t i = 0; i < column.alphabet->count; i++) {
        if (!numbers[i].is_percentage && numbers[i].digits != 0 && (!add_up || value_of(numbers[i]) >= 1)) {
            return reject_value(column, i, "weight", "has no % sign, but others have one", error);
        }
    }
    return true;
}

/* False if it does not fit. What has any weight keeps some. */
static bool scale(uint64_t *weight, decimal value, int decimals) {
    *weight = value.digits;
    bool fits = true;
    int shift = value.exponent + decimals;
    for (; shift > 0 && *weight != 0 && fits; shift--) {
        fits = !__builtin_mul_overflow(*weight, 10, weight);
    }
    for (; shift < 0 && *weight > 1; shift++) {
        *weight = *weight / 10 + (*weight < 10 || (shift == -1 && *weight % 10 >= 5));
    }
    return fits;
}

static bool scale_all(symbol_set *alphabet, const decimal *numbers, long double sum,
                      table_messages *messages) {
    /* As many decimals as any weight has, or as many as fit. */
    int decimals = 0;
    for (size_t i = 0; i < alphabet->count; i++) {
        decimals = -numbers[i].exponent > decimals ? -numbers[i].exponent : decimals;
    }
    while (decimals > 0 && sum * powl(10, decimals) > SCALED_TOTAL_MAX) {
        decimals--;
    }
    alphabet->decimals = (unsigned)decimals;
    uint64_t total = 0;
    for (size_t i = 0; i < alphabet->count; i++) {
        symbol_entry *entry = &alphabet->symbols[i];
        if (!scale(&entry->weight, numbers[i], decimals) ||
            __builtin_add_overflow(total, entry->weight, &total)) {
            return set_message(&messages->error, entry->line, "too large: the weights pass 2^64 - 1");
        }
        if (-numbers[i].exponent > decimals) {
            set_message(&messages->rounded, 0, "weights are rounded to %u decimals", alphabet->decimals);
        }
    }
    return total > 0 || set_message(&messages->error, 0, "every weight is 0");
}

bool read_weights(table_column column, char mark, table_messages *messages) {
    table_message *error = &messages->error;
    column.alphabet->has_weights = true;
    decimal *numbers = allocate(column.alphabet->count, sizeof *numbers);
    long double sum = 0;
    bool has_percentages = false;
    bool ok = mark != 0 || infer_decimal_mark(&mark, column, error);
    for (size_t i = 0; ok && i < column.alphabet->count; i++) {
        const char *fault = parse_number(&numbers[i], column.values[i], mark);
        sum += value_of(numbers[i]);
        has_percentages |= numbers[i].is_percentage;
        ok = fault == NULL || reject_value(column, i, "weight", fault, error);
    }
    if (column.may_end_in_total) {
        drop_total(column.alphabet, numbers, &sum, &messages->total);
    }
    ok = ok && (!has_percentages || check_percentages(column, numbers, sum, error)) &&
         scale_all(column.alphabet, numbers, sum, messages);
    free(numbers);
    return ok;
}
