#include "hufflane-code/count.h"

#include <stdlib.h>

#include "common/report.h"
#include "hufflane-code/input.h"
#include "hufflane-code/table/table.h"
#include "hufflane.h"

enum {
    BYTE_VALUES = 256
};

static bool take_bytes(void *context, span piece) {
    uint64_t *totals = context;
    uint64_t counts[BYTE_VALUES];
    const hfl_status status = hfl_histogram(counts, piece.at, piece.size, NULL);
    if (status != HFL_OK) {
        return report(NULL, "%s", hfl_status_string(status));
    }
    for (size_t value = 0; value < BYTE_VALUES; value++) {
        totals[value] += counts[value];
    }
    return true;
}

static bool count_bytes(symbol_set *alphabet, const char *path) {
    uint64_t totals[BYTE_VALUES] = {0};
    if (!read_pieces(path, take_bytes, totals)) {
        return false;
    }
    for (size_t value = 0; value < BYTE_VALUES; value++) {
        const char byte = (char)value;
        if (totals[value] > 0) {
            alphabet_find_or_add(alphabet, (span){&byte, 1})->weight = totals[value];
        }
    }
    return true;
}

typedef struct {
    symbol_set *alphabet;
    const char *name;
    byte_buffer word; /* so far: it may go on in the next piece */
    size_t dictionary_size;
} word_counter;

static bool end_word(word_counter *counter) {
    symbol_entry *word = alphabet_find_or_add(counter->alphabet, buffer_span(&counter->word));
    if (word == NULL) {
        return report(counter->name, "more than %d distinct words, the limit", ALPHABET_SYMBOLS_MAX);
    }
    counter->dictionary_size += word->weight++ == 0 ? word->text.size : 0;
    counter->word.size = 0;
    return true;
}

static bool take_words(void *context, span piece) {
    word_counter *counter = context;
    while (piece.size > 0) {
        const char *first = counter->word.size > 0 ? counter->word.bytes : piece.at;
        const bool letters = is_ascii_letter(*first);
        size_t size = 0;
        while (size < piece.size && is_ascii_letter(piece.at[size]) == letters) {
            size++;
        }
        buffer_append(&counter->word, span_first(piece, size));
        piece = span_after(piece, size);
        if (piece.size > 0 && !end_word(counter)) {
            return false;
        }
    }
    return counter->dictionary_size + counter->word.size <= (size_t)TABLE_MIB_MAX << 20 ||
           report(counter->name, "the distinct words take more than %d MiB, the limit", TABLE_MIB_MAX);
}

static bool count_words(symbol_set *alphabet, const char *path) {
    word_counter counter = {.alphabet = alphabet, .name = input_name(path)};
    const bool ok = read_pieces(path, take_words, &counter) && (counter.word.size == 0 || end_word(&counter));
    free(counter.word.bytes);
    return ok;
}

bool count_file(symbol_set *alphabet, const char *path, count_unit unit) {
    if (!(unit == COUNT_BYTES ? count_bytes(alphabet, path) : count_words(alphabet, path))) {
        return false;
    }
    alphabet_sort_by_weight(alphabet);
    return alphabet->count > 0 || report(input_name(path), "empty, so there is nothing to count");
}
