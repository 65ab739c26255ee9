#include <stdlib.h>

#include "hufflane-code/codebook.h"
#include "hufflane-code/table/reader.h"

static bool is_binary(span value) {
    return value.size > 0 && span_run(value, "01") == value.size;
}

static bool take_code(symbol_set *alphabet, const span *values, table_message *error) {
    uint8_t *lengths = allocate(alphabet->count, sizeof *lengths);
    bool ok = true;
    for (size_t i = 0; ok && i < alphabet->count; i++) {
        symbol_entry *entry = &alphabet->symbols[i];
        lengths[i] = (uint8_t)whole_number(values[i]);
        entry->codeword = !alphabet->from_lengths && is_binary(values[i]) ? copy_span(values[i]) : NULL;
        ok = (alphabet->from_lengths
                  ? whole_number(values[i]) <= HFL_CODEWORD_BITS_MAX
                  : entry->codeword != NULL || span_equal(values[i], span_of(TABLE_NO_CODEWORD))) ||
             set_message(error, entry->line,
                         alphabet->from_lengths ? "the length %s of %s is not a number of bits from 0 to 128"
                                                : "the codeword %s of %s is not made of 0 and 1",
                         excerpt(values[i]).text, excerpt(entry->text).text);
    }
    if (ok && alphabet->from_lengths && assign_codewords(alphabet, lengths) != HFL_OK) {
        ok = set_message(error, 0, "no prefix code has these lengths: the sum of 2^-length is more than 1");
    }
    free(lengths);
    return ok;
}

bool read_code(symbol_set *alphabet, const span *values, column_role role, table_message *error) {
    alphabet->code_is_given = true;
    alphabet->from_lengths = role == COLUMN_LENGTHS;
    if (!take_code(alphabet, values, error)) {
        return false;
    }
    const code_verdict verdict = check_code(alphabet);
    if (verdict.status == HFL_ERROR_NOT_PREFIX_FREE) {
        const span earlier = span_of(verdict.earlier->codeword);
        const span later = span_of(verdict.later->codeword);
        const char *relation = later.size > earlier.size ? "starts with" : "is the start of";
        return set_message(error, verdict.later->line,
                           "not prefix-free: the codeword %s of %s %s the codeword %s of %s on line %zu",
                           excerpt(later).text, excerpt(verdict.later->text).text,
                           later.size == earlier.size ? "equals" : relation, excerpt(earlier).text,
                           excerpt(verdict.earlier->text).text, verdict.earlier->line);
    }
    return (verdict.status == HFL_OK && verdict.codewords > 0) ||
           set_message(error, 0, "%s",
                       verdict.codewords > 0 ? hfl_status_string(verdict.status)
                                             : "no symbol has a codeword");
}

/* Nearly every code has a codeword that starts with 0, and nearly every table of weights has other digits.
 * A value such as "012" is a mistyped codeword, not a weight. */
bool infer_role(column_role *role, const symbol_set *alphabet, const span *values, table_kind kind,
                table_messages *messages) {
    const size_t count = alphabet->count;
    size_t binary = 0;
    bool zero_first = false;
    bool zero_padded = false;
    bool one_digit = true;
    for (size_t i = 0; i < count; i++) {
        binary += is_binary(values[i]);
        zero_first |= *values[i].at == '0';
        zero_padded |= *values[i].at == '0' && span_run(values[i], DIGITS) > 1;
        one_digit &= values[i].size == 1;
    }
    symbol_set code = {.symbols = allocate(count, sizeof(symbol_entry)), .count = count};
    const bool prefix_free =
        binary == count && take_code(&code, values, &messages->error) && check_code(&code).status == HFL_OK;
    alphabet_free(&code);
    bool codewords = binary == count ? zero_first : zero_padded && 2 * binary > count;
    const bool are_bits = *role == COLUMN_BITS;
    if (are_bits) {
        codewords |= prefix_free;
    } else if (kind == TABLE_TO_BUILD_FROM) {
        codewords &= binary == count && (zero_padded || (count > 2 && prefix_free));
    } else if (!codewords && prefix_free && count > 1) {
        return set_message(
            &messages->error, alphabet->symbols[0].line,
            "%s and the rest may be weights or codewords; name the table with --weights or --code",
            excerpt(values[0]).text);
    } else if (!codewords && binary == count && count > 1 && !one_digit) {
        set_message(&messages->doubt, 0,
                    "the values are taken as weights, since as codewords they are not prefix-free");
    }
    *role = codewords ? COLUMN_CODEWORDS : are_bits ? COLUMN_LENGTHS : COLUMN_WEIGHTS;
    return true;
}
