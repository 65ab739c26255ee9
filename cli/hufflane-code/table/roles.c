#include "hufflane-code/table/roles.h"

/* The words under COLUMN_UNKNOWN only qualify the next. */
static const char *const NAMES[][16] = {
    [COLUMN_UNKNOWN] = {"huffman", "relative", "bit", "fixed", "variable", "number", "of", "in"},
    [COLUMN_SYMBOLS] = {"symbol", "symbols", "sym", "char", "character", "letter", "word", "token", "byte"},
    [COLUMN_WEIGHTS] = {"weight", "weights", "frequency", "frequencies", "freq", "probability",
                        "probabilities", "prob", "percent", "percentage", "share", "p", "f", "w"},
    [COLUMN_COUNTS] = {"count", "counts", "occurrences", "n"},
    [COLUMN_CODEWORDS] = {"code", "codes", "codeword", "codewords"},
    [COLUMN_LENGTHS] = {"length", "lengths", "len", "codelength"},
    [COLUMN_BITS] = {"bits"},
};

bool only_qualifies(span word) {
    return span_is_one_of(word, NAMES[COLUMN_UNKNOWN]);
}

static column_role take_role(span *name) {
    span word;
    do {
        *name = span_after(*name, span_run(*name, " \t_-*#.%"));
        word = span_first(*name, span_run(*name, LETTERS));
        *name = span_after(*name, word.size);
    } while (only_qualifies(word));
    column_role role = COLUMN_BITS;
    while (role != COLUMN_UNKNOWN && !span_is_one_of(word, NAMES[role])) {
        role--;
    }
    return span_run(*name, "/" DIGITS) > 0 && word.size == 1 ? COLUMN_UNKNOWN : role; /* "n/a", "w1" */
}

/* The first word decides, as in "Frequency (%)", unless it only qualifies the next, as in "code length". */
column_role role_of(span name) {
    const column_role first = take_role(&name);
    const column_role second = take_role(&name);
    const bool qualifies = first == COLUMN_SYMBOLS ? second < COLUMN_CODEWORDS : first >= COLUMN_CODEWORDS;
    return qualifies && second > COLUMN_SYMBOLS && second != COLUMN_BITS ? second : first;
}
