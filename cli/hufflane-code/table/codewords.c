#include "hufflane-code/table/codewords.h"

#include "hufflane-code/codebook.h"
#include "hufflane-code/show.h"

static bool is_binary(span value) {
    return value.size > 0 && span_run(value, "01") == value.size;
}

static bool read_codewords(table_column column, table_message *error) {
    for (size_t i = 0; i < column.alphabet->count; i++) {
        symbol_entry *entry = &column.alphabet->symbols[i];
        entry->codeword = is_binary(column.values[i]) ? copy_span(column.values[i]) : NULL;
        if (entry->codeword == NULL && !span_equal(column.values[i], span_of(TABLE_NO_CODEWORD))) {
            return reject_value(column, i, "codeword", "is not made of 0 and 1", error);
        }
    }
    return true;
}

static bool read_lengths(table_column column, table_message *error) {
    uint8_t *lengths = allocate(column.alphabet->count, sizeof *lengths);
    bool ok = true;
    for (size_t i = 0; ok && i < column.alphabet->count; i++) {
        lengths[i] = (uint8_t)whole_number(column.values[i]);
        ok = whole_number(column.values[i]) <= HFL_CODEWORD_BITS_MAX ||
             reject_value(column, i, "length", "is not a number of bits from 0 to 128", error);
    }
    ok = ok &&
         (assign_codewords(column.alphabet, lengths) == HFL_OK ||
          set_message(error, 0, "no prefix code has these lengths: the sum of 2^-length is more than 1"));
    free(lengths);
    return ok;
}

bool read_code(table_column column, table_message *error) {
    column.alphabet->code_is_given = true;
    column.alphabet->from_lengths = column.role == COLUMN_LENGTHS;
    if (!(column.role == COLUMN_LENGTHS ? read_lengths : read_codewords)(column, error)) {
        return false;
    }
    const code_verdict verdict = check_code(column.alphabet);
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
    const char *fault =
        verdict.codewords > 0 ? hfl_status_string(verdict.status) : "no symbol has a codeword";
    return (verdict.status == HFL_OK && verdict.codewords > 0) || set_message(error, 0, "%s", fault);
}

/* Nearly every code has a codeword that starts with 0, and nearly every table of weights has other digits.
 * A value such as "012" is a mistyped codeword, not a weight. */
bool infer_role(table_column *column, table_kind kind, table_messages *messages) {
    const bool are_bits = column->role == COLUMN_BITS;
    const size_t count = column->alphabet->count;
    size_t binary = 0;
    bool zero_first = false;
    bool zero_padded = false;
    bool one_digit = true;
    for (const span *value = column->values; value < column->values + count; value++) {
        binary += is_binary(*value);
        zero_first |= *value->at == '0';
        zero_padded |= *value->at == '0' && span_run(*value, DIGITS) > 1;
        one_digit &= value->size == 1;
    }
    symbol_set code = {.symbols = allocate(count, sizeof(symbol_entry)), .count = count};
    const bool prefix_free =
        binary == count &&
        read_code((table_column){.alphabet = &code, .values = column->values, .role = COLUMN_CODEWORDS},
                  &(table_message){0});
    alphabet_free(&code);
    bool codewords = binary == count ? zero_first : zero_padded && 2 * binary > count;
    if (are_bits) {
        codewords |= prefix_free;
    } else if (kind == TABLE_TO_BUILD_FROM) {
        codewords &= binary == count && (zero_padded || (count > 2 && prefix_free));
    } else if (!codewords && prefix_free && count > 1) {
        return set_message(&messages->error, column->alphabet->symbols->line,
                           "%s and the rest may be weights or codewords; use --weights or --code",
                           excerpt(*column->values).text);
    } else if (!codewords && binary == count && count > 1 && !one_digit) {
        set_message(&messages->doubt, 0, "taken as weights, since as codewords they are not prefix-free");
    }
    column->role = codewords ? COLUMN_CODEWORDS : are_bits ? COLUMN_LENGTHS : COLUMN_WEIGHTS;
    return true;
}
