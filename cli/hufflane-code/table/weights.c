#include <math.h>
#include <stdlib.h>

#include "hufflane-code/table/reader.h"

/* Decimals are kept while the total stays below this, which leaves room for 32 bits a symbol. */
#define SCALED_TOTAL_MAX 0x1p59
/* How far rounded weights may miss their sum, as a share of it. */
#define SUM_TOLERANCE 0.01L

/* One decimal mark holds for the whole table. */
static bool infer_decimal_mark(char *mark, const symbol_set *alphabet, const span *values, bool are_counts,
                               table_message *error) {
    /* The first values that read only with a decimal point, only with a comma, and differently with each. */
    size_t point_only = SIZE_MAX;
    size_t comma_only = SIZE_MAX;
    size_t two_ways = SIZE_MAX;
    for (size_t i = alphabet->count; i-- > 0;) {
        decimal point;
        decimal comma;
        const bool point_reads = parse_number(&point, values[i], '.') == NULL;
        if (point_reads != (parse_number(&comma, values[i], ',') == NULL)) {
            *(point_reads ? &point_only : &comma_only) = i;
        } else if (point_reads && (point.digits != comma.digits || point.exponent != comma.exponent)) {
            two_ways = i;
        }
    }
    if (point_only != SIZE_MAX && comma_only != SIZE_MAX) {
        return set_message(error, alphabet->symbols[comma_only].line,
                           "%s needs a decimal comma, but %s on line %zu needs a decimal point",
                           excerpt(values[comma_only]).text, excerpt(values[point_only]).text,
                           alphabet->symbols[point_only].line);
    }
    *mark = comma_only != SIZE_MAX ? ',' : '.';
    if (point_only != SIZE_MAX || comma_only != SIZE_MAX || two_ways == SIZE_MAX) {
        return true;
    }
    *mark = span_holds(values[two_ways], ".") ? ',' : '.';
    return are_counts ||
           set_message(error, alphabet->symbols[two_ways].line,
                       "%s is ambiguous: its %s may mark decimals or thousands; name the decimal mark with "
                       "--decimal=point or --decimal=comma",
                       excerpt(values[two_ways]).text, *mark == ',' ? "point" : "comma");
}

static long double value_of(decimal value) {
    return (long double)value.digits * (value.exponent == 0 ? 1 : powl(10, value.exponent));
}

static long double sum_of(const decimal *numbers, size_t count) {
    long double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += value_of(numbers[i]);
    }
    return sum;
}

/* A last row named "total" is no symbol if it is the sum of the others, give or take their rounding. */
static void drop_total(symbol_set *alphabet, const decimal *numbers, table_message *note) {
    static const char *const NAMES[] = {"total", "total:", "totals", "grand total", "sum", NULL};
    const size_t others = alphabet->count - 1;
    const symbol_entry *last = &alphabet->symbols[others];
    const long double sum = sum_of(numbers, others);
    if (others >= 2 && span_is_one_of(last->text, NAMES) &&
        fabsl(value_of(numbers[others]) - sum) <= sum * SUM_TOLERANCE) {
        set_message(note, last->line, "skipped %s, the sum of the other weights", excerpt(last->text).text);
        alphabet_drop_last(alphabet);
    }
}

/* Among percentages "0.5" may be a half or have lost its sign. It is a half if all then add up to 1. */
static bool check_percentages(const symbol_set *alphabet, const decimal *numbers, const span *values,
                              table_message *error) {
    size_t first = 0;
    while (first < alphabet->count && !numbers[first].is_percentage) {
        first++;
    }
    const bool add_up = fabsl(sum_of(numbers, alphabet->count) - 1) <= SUM_TOLERANCE;
    for (size_t i = 0; first < alphabet->count && i < alphabet->count; i++) {
        if (!numbers[i].is_percentage && numbers[i].digits != 0 && (!add_up || value_of(numbers[i]) >= 1)) {
            return set_message(error, alphabet->symbols[i].line, "%s has no %% sign, but line %zu has one",
                               excerpt(values[i]).text, alphabet->symbols[first].line);
        }
    }
    return true;
}

/* False if it does not fit. What has any weight keeps some. */
static bool scale(uint64_t *weight, decimal value, int decimals) {
    *weight = value.digits;
    int shift = value.exponent + decimals;
    for (; shift > 0 && *weight != 0; shift--) {
        if (__builtin_mul_overflow(*weight, 10, weight)) {
            return false;
        }
    }
    for (; shift < 0 && *weight > 1; shift++) {
        *weight = *weight / 10 + (*weight < 10 || (shift == -1 && *weight % 10 >= 5));
    }
    return true;
}

static bool scale_all(symbol_set *alphabet, const decimal *numbers, table_messages *messages) {
    const long double sum = sum_of(numbers, alphabet->count);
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
            return set_message(&messages->error, entry->line,
                               "the weights are too large: their sum passes 2^64 - 1");
        }
        if (-numbers[i].exponent > decimals) {
            set_message(&messages->rounded, 0, "weights are rounded to %u decimals", alphabet->decimals);
        }
    }
    return total > 0 || set_message(&messages->error, 0, "every weight is 0");
}

bool read_weights(symbol_set *alphabet, const span *values, column_role role, char mark,
                  table_messages *messages) {
    table_message *error = &messages->error;
    alphabet->has_weights = true;
    decimal *numbers = allocate(alphabet->count, sizeof *numbers);
    bool ok = mark != 0 || infer_decimal_mark(&mark, alphabet, values, role == COLUMN_COUNTS, error);
    for (size_t i = 0; ok && i < alphabet->count; i++) {
        const char *fault = parse_number(&numbers[i], values[i], mark);
        ok = fault == NULL ||
             set_message(error, alphabet->symbols[i].line, "the weight %s of %s %s", excerpt(values[i]).text,
                         excerpt(alphabet->symbols[i].text).text, fault);
    }
    if (ok) {
        drop_total(alphabet, numbers, &messages->total);
        ok = check_percentages(alphabet, numbers, values, error) && scale_all(alphabet, numbers, messages);
    }
    free(numbers);
    return ok;
}
