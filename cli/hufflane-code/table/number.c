#include "hufflane-code/table/number.h"

#include "hufflane-code/table/fields.h"

enum {
    EXPONENT_MAX = 999,
    /* An exponent that no written one can bring back into range. */
    TOO_MANY_DIGITS = 10 * EXPONENT_MAX,
    FRACTION_DIGITS = 15
};

static const char DIGITS[] = "0123456789";
static const char *const MINUS_SIGNS[] = {"-", "\xE2\x88\x92", "\xE2\x80\x93", NULL};
/* Spaces (plain, no-break, narrow, thin), apostrophes and the underscore. */
static const char *const GROUP_MARKS[] = {
    " ", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "'", "\xE2\x80\x99", "_", NULL};

static bool is_not_finite(span text) {
    static const char *const WORDS[] = {"nan", "inf", "infinity", "\xE2\x88\x9E", NULL};
    return span_is_one_of(text, WORDS);
}

/* Moves past a sign, and tells whether it was a minus. */
static bool take_sign(span *text) {
    return !span_skip(text, "+") && span_skip_any(text, MINUS_SIGNS);
}

/* Appends a run of digits to `value` and returns its length. Decimals that do not fit are dropped. */
static size_t take_digits(span *text, number *value, bool after_mark) {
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

/* Moves past a thousands separator, if a digit follows it. */
static bool skip_group_mark(span *text, char decimal_mark) {
    span rest = *text;
    const bool found =
        (span_skip(&rest, decimal_mark == '.' ? "," : ".") || span_skip_any(&rest, GROUP_MARKS)) &&
        rest.size > 0 && is_ascii_digit(*rest.at);
    *text = found ? rest : *text;
    return found;
}

/* The last group has three digits; those before it may have two, as in India. */
static bool take_whole_part(span *text, number *value, char decimal_mark, bool *grouped) {
    const bool leading_zero = span_starts_with(*text, "0");
    size_t group = take_digits(text, value, false);
    for (*grouped = false; group > 0 && skip_group_mark(text, decimal_mark); *grouped = true) {
        if (leading_zero || group > 3 || (*grouped && group < 2)) {
            return false;
        }
        group = take_digits(text, value, false);
    }
    return !*grouped || group == 3;
}

static bool take_exponent(span *text, number *value) {
    const bool negative = take_sign(text);
    number power = {0};
    const bool found = take_digits(text, &power, false) > 0;
    const int size = power.digits <= EXPONENT_MAX ? (int)power.digits : 2 * EXPONENT_MAX;
    value->exponent += negative ? -size : size;
    return found;
}

/* Long division, to FRACTION_DIGITS significant digits. */
static bool take_denominator(span *text, number *value) {
    number divisor = {0};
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

static bool parse_unsigned(number *value, span text, char decimal_mark) {
    const char mark[] = {decimal_mark, '\0'};
    bool valid = text.size > 0 && is_ascii_digit(*text.at);
    bool grouped;
    if (!take_whole_part(&text, value, decimal_mark, &grouped)) {
        return false;
    }
    if (span_skip(&text, mark)) {
        valid |= take_digits(&text, value, true) > 0;
    }
    if (span_skip(&text, "e") || span_skip(&text, "E")) {
        valid &= !grouped && take_exponent(&text, value);
    } else if (span_skip(&text, "/")) {
        valid &= take_denominator(&text, value);
    }
    text = trim(text);
    value->is_percentage = span_skip(&text, "%") || span_skip(&text, "\xE2\x80\xAF%");
    value->exponent -= value->is_percentage ? 2 : 0;
    /* 12.500% is twelve and a half, wherever it was written. */
    return valid && text.size == 0 && !(grouped && value->is_percentage);
}

number_status parse_number(number *result, span text, char decimal_mark) {
    *result = (number){0};
    const bool negative = take_sign(&text);
    if (is_not_finite(text)) {
        return NUMBER_NOT_FINITE;
    }
    if (!parse_unsigned(result, text, decimal_mark)) {
        return NUMBER_MALFORMED;
    }
    if (result->digits == 0) {
        result->exponent = 0;
        return NUMBER_OK;
    }
    for (; result->exponent < 0 && result->digits % 10 == 0; result->exponent++) {
        result->digits /= 10;
    }
    if (negative) {
        return NUMBER_NEGATIVE;
    }
    return result->exponent < -EXPONENT_MAX || result->exponent > EXPONENT_MAX ? NUMBER_OUT_OF_RANGE
                                                                               : NUMBER_OK;
}

bool resembles_number(span text) {
    const bool negative = take_sign(&text);
    if (is_not_finite(text) || (negative && text.size == 0)) {
        return true;
    }
    text = span_after(text, span_run(text, ".,("));
    if (text.size == 0 || !is_ascii_digit(*text.at)) {
        return false;
    }
    /* "26 letters" is prose. */
    for (size_t i = 1; i < text.size; i++) {
        if (text.at[i - 1] == ' ' && is_ascii_letter(text.at[i])) {
            return false;
        }
    }
    return true;
}
