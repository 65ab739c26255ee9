#include <stdlib.h>

#include "hufflane-code/codebook.h"
#include "hufflane-code/table/values.h"

static bool is_binary(span value) {
    return span_run(value, "01") == value.size;
}

static bool report_clash(const symbol_entry *earlier, const symbol_entry *later, table_message *error) {
    const size_t earlier_length = codeword_length(earlier);
    const size_t later_length = codeword_length(later);
    const char *relation = later_length > earlier_length ? "starts with" : "is the start of";
    return set_message(error, later->line,
                       "not prefix-free: the codeword %s of %s %s the codeword %s of %s on line %zu",
                       excerpt(span_of(later->codeword)).text, excerpt(later->text).text,
                       later_length == earlier_length ? "equals" : relation,
                       excerpt(span_of(earlier->codeword)).text, excerpt(earlier->text).text, earlier->line);
}

bool read_codewords(symbol_set *alphabet, const span *values, table_message *error) {
    alphabet->code_is_given = true;
    for (size_t i = 0; i < alphabet->count; i++) {
        symbol_entry *entry = &alphabet->symbols[i];
        if (is_binary(values[i])) {
            entry->codeword = copy_span(values[i]);
        } else if (!span_equal(values[i], span_of(TABLE_NO_CODEWORD))) {
            return set_message(error, entry->line, "the codeword %s of %s is not made of 0 and 1",
                               excerpt(values[i]).text, excerpt(entry->text).text);
        }
    }
    const code_verdict verdict = check_code(alphabet);
    if (verdict.status == HFL_ERROR_NOT_PREFIX_FREE) {
        return report_clash(verdict.earlier, verdict.later, error);
    }
    if (verdict.status != HFL_OK) {
        return set_message(error, 0, "%s", hfl_status_string(verdict.status));
    }
    return verdict.codewords > 0 || set_message(error, 0, "no symbol has a codeword");
}

static bool is_prefix_code(const span *values, size_t count) {
    char **codewords = allocate(count, sizeof *codewords);
    for (size_t i = 0; i < count; i++) {
        codewords[i] = copy_span(values[i]);
    }
    hfl_code_verdict verdict;
    const hfl_status status = hfl_code_check(&verdict, (const char *const *)codewords, count, NULL);
    for (size_t i = 0; i < count; i++) {
        free(codewords[i]);
    }
    free(codewords);
    return status == HFL_OK;
}

typedef struct {
    size_t binary;
    size_t zero_first;
    size_t zero_padded; /* as "01" is, and no weight */
    size_t one_digit;
} value_tally;

static value_tally tally_values(const span *values, size_t count) {
    value_tally tally = {0};
    for (size_t i = 0; i < count; i++) {
        tally.binary += is_binary(values[i]);
        tally.zero_first += *values[i].at == '0';
        tally.zero_padded += *values[i].at == '0' && values[i].size > 1 && is_ascii_digit(values[i].at[1]);
        tally.one_digit += values[i].size == 1;
    }
    return tally;
}

bool may_be_weights(const symbol_set *alphabet, const span *values, table_message *error) {
    const size_t count = alphabet->count;
    const value_tally tally = tally_values(values, count);
    const bool like_a_code =
        tally.binary == count &&
        (tally.zero_padded > 0 || (count > 2 && tally.zero_first > 0 && is_prefix_code(values, count)));
    return !like_a_code ||
           set_message(error, alphabet->symbols[0].line,
                       "%s and the rest look like codewords, but a code is built from weights; "
                       "if they are weights, name the table with --weights",
                       excerpt(values[0]).text);
}

/* Nearly every code has a codeword that starts with 0, and nearly every table of weights has other digits.
 * A value such as "012" is a mistyped codeword, not a weight. */
bool infer_kind(table_kind *kind, const symbol_set *alphabet, const span *values, table_messages *messages) {
    const size_t count = alphabet->count;
    const value_tally tally = tally_values(values, count);
    const bool all_binary = tally.binary == count;
    const bool codewords =
        all_binary ? tally.zero_first > 0 : tally.zero_padded > 0 && 2 * tally.binary > count;
    *kind = codewords ? TABLE_OF_CODEWORDS : TABLE_OF_WEIGHTS;
    if (codewords || !all_binary || count == 1) {
        return true;
    }
    if (is_prefix_code(values, count)) {
        return set_message(
            &messages->error, alphabet->symbols[0].line,
            "%s and the rest may be weights or codewords; name the table with --weights or --code",
            excerpt(values[0]).text);
    }
    if (tally.one_digit < count) {
        set_message(&messages->taken_as_weights, 0,
                    "the values are taken as weights, since as codewords they are not prefix-free");
    }
    return true;
}
