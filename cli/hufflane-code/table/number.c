#include "hufflane-code/table/number.h"

#include <stdlib.h>

#define EXPONENT_MAX 999
#define TOO_MANY_DIGITS (10 * EXPONENT_MAX) /* an exponent that no written one can bring back into range */
#define FRACTION_DIGITS 15

static const char MALFORMED[] = "is not a number";
/* Spaces (plain, no-break, narrow, thin), apostrophes and the underscore. */
static const char *const GROUP_MARKS[] = {
    " ", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "'", "\xE2\x80\x99", "_", NULL};

/* Moves past a sign, and tells whether it was a minus. */
static bool take_sign(span *text) {
    return !span_skip(text, "+") && (span_skip(text, "-") || span_skip(text, "−") || span_skip(text, "–"));
}

/* Appends a run of digits to `value` and returns its length. Decimals that do not fit are dropped. */
static size_t take_digits(span *text, decimal *value, bool after_mark) {
    const size_t count = span_run(*text, DIGITS);
    for (size_t i = 0; i < count; i++) {
        const unsigned digit = (unsigned)(text->at[i] - '0');
        if (value->digits <= (UINT64_MAX - digit) / 10 && value->exponent <= 0) {
            value->digits = 10 * value->digits + digit;
            value->exponent -= after_mark;
        } else if (!after_mark) {
            value->exponent = TOO_MANY_DIGITS;
        }
    }
    *text = span_after(*text, count);
    return count;
}

/* The last group has three digits; those before it may have two, as in India. */
static bool take_whole_part(span *text, decimal *value, char mark, bool *grouped) {
    const bool leading_zero = span_starts_with(*text, "0");
    size_t group = take_digits(text, value, false);
    for (span rest = *text; group > 0; *text = rest, *grouped = true) {
        const bool marked = span_skip(&rest, mark == '.' ? "," : ".") || span_skip_any(&rest, GROUP_MARKS);
        if (!marked || span_run(rest, DIGITS) == 0 || leading_zero || group > 3 || (*grouped && group < 2)) {
            break;
        }
        group = take_digits(&rest, value, false);
    }
    return !*grouped || group == 3;
}

/* Long division, to FRACTION_DIGITS significant digits. */
static bool take_denominator(span *text, decimal *value) {
    decimal divisor = {0};
    take_digits(text, &divisor, false);
    if (divisor.digits == 0 || divisor.digits >= UINT64_MAX / 10) {
        return false;
    }
    uint64_t remainder = value->digits % divisor.digits;
    value->digits /= divisor.digits;
    int significant = 0;
    while (remainder != 0 && significant < FRACTION_DIGITS && value->digits < UINT64_MAX / 10) {
        value->digits = 10 * value->digits + 10 * remainder / divisor.digits;
        remainder = 10 * remainder % divisor.digits;
        value->exponent--;
        significant += value->digits != 0;
    }
    return true;
}

static bool parse_unsigned(decimal *value, span text, char decimal_mark) {
    const char mark[] = {decimal_mark, '\0'};
    bool valid = text.size > 0 && is_ascii_digit(*text.at);
    bool grouped = false;
    const bool well_grouped = take_whole_part(&text, value, decimal_mark, &grouped);
    if (span_skip(&text, mark)) {
        valid |= take_digits(&text, value, true) > 0;
    }
    if (span_skip(&text, "e") || span_skip(&text, "E")) {
        const int sign = take_sign(&text) ? -1 : 1;
        decimal power = {0};
        valid &= take_digits(&text, &power, false) > 0 && !grouped;
        value->exponent += sign * (power.digits <= EXPONENT_MAX ? (int)power.digits : 2 * EXPONENT_MAX);
    } else if (span_skip(&text, "/")) {
        valid &= take_denominator(&text, value);
    }
    text = trim(text);
    value->is_percentage = span_skip(&text, "%") || span_skip(&text, "\xE2\x80\xAF%");
    value->exponent -= value->is_percentage ? 2 : 0;
    /* 12.500% is twelve and a half, wherever it was written. */
    return valid && well_grouped && text.size == 0 && !(grouped && value->is_percentage);
}

const char *parse_number(decimal *result, span text, char decimal_mark) {
    static const char *const NOT_FINITE[] = {"nan", "inf", "infinity", "∞", NULL};
    *result = (decimal){0};
    const bool negative = take_sign(&text);
    if (!parse_unsigned(result, text, decimal_mark)) {
        return span_is_one_of(text, NOT_FINITE) ? "is not finite" : MALFORMED;
    }
    result->exponent = result->digits != 0 ? result->exponent : 0;
    for (; result->exponent < 0 && result->digits % 10 == 0; result->exponent++) {
        result->digits /= 10;
    }
    const char *fault = abs(result->exponent) > EXPONENT_MAX ? "is out of range" : NULL;
    return negative && result->digits != 0 ? "is negative" : fault;
}

bool is_value(span text) {
    decimal value;
    return parse_number(&value, text, '.') != MALFORMED ||
           (parse_number(&value, text, ',') != MALFORMED && !span_ends_in(text, ","));
}

bool holds_number(span text) {
    bool in_name = false;
    for (size_t i = 0; i < text.size; i++) {
        if (is_ascii_digit(text.at[i]) && !in_name) {
            return true;
        }
        in_name = is_ascii_letter(text.at[i]) || is_ascii_digit(text.at[i]) || text.at[i] == '_';
    }
    return false;
}
