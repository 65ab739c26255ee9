#include <math.h>
#include <stdlib.h>

#include "hufflane-code/table/number.h"
#include "hufflane-code/table/values.h"

/* Decimals are kept while the total stays below this, which leaves room for 32 bits a symbol. */
#define SCALED_TOTAL_MAX 0x1p59
/* How far rounded weights may miss their sum, as a share of it. */
#define SUM_TOLERANCE 0.01L

static const char *const PROBLEMS[] = {
    [NUMBER_MALFORMED] = "is not a number",
    [NUMBER_NEGATIVE] = "is negative",
    [NUMBER_NOT_FINITE] = "is not finite",
    [NUMBER_OUT_OF_RANGE] = "is out of range",
};

/* The first values that read only with a decimal point, only with a comma, and differently with each. */
typedef struct {
    const span *point_only;
    const span *comma_only;
    const span *two_ways;
} mark_evidence;

static mark_evidence gather_evidence(const span *values, size_t count) {
    mark_evidence evidence = {NULL, NULL, NULL};
    for (size_t i = count; i-- > 0;) {
        number point;
        number comma;
        const bool point_reads = parse_number(&point, values[i], '.') == NUMBER_OK;
        const bool comma_reads = parse_number(&comma, values[i], ',') == NUMBER_OK;
        if (point_reads != comma_reads) {
            *(point_reads ? &evidence.point_only : &evidence.comma_only) = &values[i];
        } else if (point_reads && (point.digits != comma.digits || point.exponent != comma.exponent)) {
            evidence.two_ways = &values[i];
        }
    }
    return evidence;
}

/* One decimal mark holds for the whole table. */
static bool infer_decimal_mark(char *mark, const symbol_set *alphabet, const span *values, bool are_counts,
                               table_message *error) {
    const mark_evidence evidence = gather_evidence(values, alphabet->count);
    if (evidence.point_only != NULL && evidence.comma_only != NULL) {
        return set_message(error, alphabet->symbols[evidence.comma_only - values].line,
                           "%s needs a decimal comma, but %s on line %zu needs a decimal point",
                           excerpt(*evidence.comma_only).text, excerpt(*evidence.point_only).text,
                           alphabet->symbols[evidence.point_only - values].line);
    }
    *mark = evidence.comma_only != NULL ? ',' : '.';
    if (evidence.point_only != NULL || evidence.comma_only != NULL || evidence.two_ways == NULL) {
        return true;
    }
    const span value = *evidence.two_ways;
    *mark = memchr(value.at, '.', value.size) != NULL ? ',' : '.';
    return are_counts ||
           set_message(error, alphabet->symbols[evidence.two_ways - values].line,
                       "%s is ambiguous: its %s may mark decimals or thousands; name the decimal mark with "
                       "--decimal=point or --decimal=comma",
                       excerpt(value).text, *mark == ',' ? "point" : "comma");
}

static long double value_of(number value) {
    return (long double)value.digits * (value.exponent == 0 ? 1 : powl(10, value.exponent));
}

static bool parse_all(number *numbers, const symbol_set *alphabet, const span *values, char mark,
                      table_message *error) {
    for (size_t i = 0; i < alphabet->count; i++) {
        const symbol_entry *entry = &alphabet->symbols[i];
        const number_status status = parse_number(&numbers[i], values[i], mark);
        if (status != NUMBER_OK) {
            return set_message(error, entry->line, "the weight %s of %s %s", excerpt(values[i]).text,
                               excerpt(entry->text).text, PROBLEMS[status]);
        }
    }
    return true;
}

static long double sum_of(const number *numbers, size_t count) {
    long double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += value_of(numbers[i]);
    }
    return sum;
}

/* A last row named "total" is no symbol if it is the sum of the others, give or take their rounding. */
static void drop_total(symbol_set *alphabet, const number *numbers, table_message *note) {
    static const char *const NAMES[] = {"total", "total:", "totals", "grand total", "sum", NULL};
    const size_t others = alphabet->count - 1;
    const symbol_entry *last = &alphabet->symbols[others];
    if (others >= 2 && span_is_one_of(last->text, NAMES)) {
        const long double sum = sum_of(numbers, others);
        if (fabsl(value_of(numbers[others]) - sum) <= sum * SUM_TOLERANCE) {
            set_message(note, last->line, "skipped %s, the sum of the other weights",
                        excerpt(last->text).text);
            alphabet_drop_last(alphabet);
        }
    }
}

/* Among percentages "0.5" may be a half or have lost its sign. It is a half if all then add up to 1. */
static bool check_percentages(const symbol_set *alphabet, const number *numbers, const span *values,
                              table_message *error) {
    size_t first = 0;
    while (first < alphabet->count && !numbers[first].is_percentage) {
        first++;
    }
    if (first == alphabet->count) {
        return true;
    }
    const bool add_up = fabsl(sum_of(numbers, alphabet->count) - 1) <= SUM_TOLERANCE;
    for (size_t i = 0; i < alphabet->count; i++) {
        if (!numbers[i].is_percentage && numbers[i].digits != 0 && (!add_up || value_of(numbers[i]) >= 1)) {
            return set_message(error, alphabet->symbols[i].line, "%s has no %% sign, but line %zu has one",
                               excerpt(values[i]).text, alphabet->symbols[first].line);
        }
    }
    return true;
}

/* As many as any weight has, or as many as fit. */
static unsigned choose_decimals(const number *numbers, size_t count) {
    int decimals = 0;
    for (size_t i = 0; i < count; i++) {
        decimals = -numbers[i].exponent > decimals ? -numbers[i].exponent : decimals;
    }
    const long double total = sum_of(numbers, count);
    while (decimals > 0 && total * powl(10, decimals) > SCALED_TOTAL_MAX) {
        decimals--;
    }
    return (unsigned)decimals;
}

/* False if it does not fit. What has any weight keeps some. */
static bool scale(uint64_t *weight, number value, unsigned decimals) {
    *weight = value.digits;
    int shift = value.exponent + (int)decimals;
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

static bool scale_all(symbol_set *alphabet, const number *numbers, table_messages *messages) {
    alphabet->decimals = choose_decimals(numbers, alphabet->count);
    uint64_t total = 0;
    for (size_t i = 0; i < alphabet->count; i++) {
        symbol_entry *entry = &alphabet->symbols[i];
        if (!scale(&entry->weight, numbers[i], alphabet->decimals) ||
            __builtin_add_overflow(total, entry->weight, &total)) {
            return set_message(&messages->error, entry->line,
                               "the weights are too large: their sum passes 2^64 - 1");
        }
        if (-numbers[i].exponent > (int)alphabet->decimals) {
            set_message(&messages->rounded, 0, "weights are rounded to %u decimals", alphabet->decimals);
        }
    }
    return total > 0 || set_message(&messages->error, 0, "every weight is 0");
}

bool read_weights(symbol_set *alphabet, const span *values, char decimal_mark, bool are_counts,
                  table_messages *messages) {
    if (decimal_mark == 0 &&
        !infer_decimal_mark(&decimal_mark, alphabet, values, are_counts, &messages->error)) {
        return false;
    }
    number *numbers = allocate(alphabet->count, sizeof *numbers);
    bool ok = parse_all(numbers, alphabet, values, decimal_mark, &messages->error);
    if (ok) {
        drop_total(alphabet, numbers, &messages->skipped_total);
        ok = check_percentages(alphabet, numbers, values, &messages->error) &&
             scale_all(alphabet, numbers, messages);
    }
    free(numbers);
    return ok;
}
