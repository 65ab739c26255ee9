/* Both directions look for the longest key at the start of their input: a symbol, or a codeword. */
#include "hufflane-code/translate.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/escape.h"
#include "common/report.h"
#include "hufflane-code/codebook.h"
#include "hufflane-code/show.h"

typedef struct {
    span key;
    span value;
} translation;

typedef struct {
    translation *entries; /* sorted by key */
    size_t count;
} sorted_translations;

static int by_text(const void *left, const void *right) {
    return span_compare(((const symbol_entry *)left)->text, ((const symbol_entry *)right)->text);
}

static sorted_translations make_dictionary(const symbol_set *alphabet, bool from_text) {
    const symbol_list list = coded_symbols(alphabet, from_text ? by_text : by_codeword);
    const sorted_translations made = {allocate(list.count, sizeof(translation)), list.count};
    for (size_t i = 0; i < list.count; i++) {
        const span text = list.symbols[i].text;
        const span codeword = span_of(list.symbols[i].codeword);
        made.entries[i] = from_text ? (translation){text, codeword} : (translation){codeword, text};
    }
    free(list.symbols);
    return made;
}

/* The keys agree before `at`. How many of them end there or go on with a byte below `byte`? */
static size_t count_below(sorted_translations range, size_t at, unsigned byte) {
    size_t low = 0;
    for (size_t high = range.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const span key = range.entries[middle].key;
        if (key.size == at || (unsigned char)key.at[at] < byte) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* NULL if no key starts `input`. `*viable` is how many bytes of it are the start of some key. */
static const translation *longest_match(sorted_translations range, span input, size_t *viable) {
    const translation *match = NULL;
    for (*viable = 0; *viable < input.size; ++*viable) {
        const unsigned byte = (unsigned char)input.at[*viable];
        const size_t first = count_below(range, *viable, byte);
        range = (sorted_translations){range.entries + first, count_below(range, *viable, byte + 1) - first};
        if (range.count == 0) {
            break;
        }
        match = range.entries->key.size == *viable + 1 ? range.entries : match;
    }
    return match;
}

typedef struct {
    span rest;     /* the input that could not be translated */
    size_t viable; /* how much of it is the start of a key */
    size_t matches;
} outcome;

/* Appends the translation of as much as it can to `out`. */
static outcome translate(byte_buffer *out, const symbol_set *alphabet, bool from_text, span input) {
    const sorted_translations dictionary = make_dictionary(alphabet, from_text);
    outcome result = {.rest = input};
    const translation *match;
    while ((match = longest_match(dictionary, result.rest, &result.viable)) != NULL) {
        buffer_append(out, match->value);
        result.rest = span_after(result.rest, match->key.size);
        result.matches++;
    }
    free(dictionary.entries);
    return result;
}

static void print_exactly(span text) {
    fwrite(text.at, 1, text.size, stdout);
}

/* Keeps the layout of the text, escapes what a terminal would act on, and ends the last line. */
static void print_for_terminal(span text) {
    bool line_is_open = false;
    while (text.size > 0) {
        const escaped_character character = escape_character(text.at, text.size);
        const span first = span_first(text, 1);
        const bool harmless = span_run(first, "\n\t\\") > 0 || span_starts_with(text, "\r\n");
        print_exactly(harmless ? first : span_of(character.text));
        line_is_open = *text.at != '\n';
        text = span_after(text, character.consumed);
    }
    fputs(line_is_open ? "\n" : "", stdout);
}

static size_t character_size(span text) {
    uint32_t code_point;
    const size_t size = utf8_decode(&code_point, text.at, text.size);
    return size > 0 ? size : 1;
}

/* Names the character of `input` that holds byte `offset`, and where it stands. */
static bool report_character(const char *name, span input, size_t offset, const char *problem) {
    size_t line = 1;
    size_t column = 1;
    for (size_t size; (size = character_size(input)) <= offset; offset -= size) {
        line += *input.at == '\n';
        column = *input.at == '\n' ? 1 : column + 1;
        input = span_after(input, size);
    }
    return report(name, "line %zu, column %zu: %s %s", line, column, problem,
                  excerpt(span_first(input, character_size(input))).text);
}

bool encode_text(const symbol_set *alphabet, span text, const char *name) {
    byte_buffer bits = {0};
    const span rest = translate(&bits, alphabet, true, text).rest;
    /* Editors and echo end text with a line break, which the code need not know. */
    const bool ok = rest.size == 0 || span_equal(rest, span_of("\n")) || span_equal(rest, span_of("\r\n"));
    if (ok) {
        print_exactly(buffer_span(&bits));
        putchar('\n');
    }
    free(bits.bytes);
    return ok || report_character(name, text, text.size - rest.size, "the code has no symbol for");
}

static bool gather_bits(byte_buffer *bits, span input, const char *name) {
    span rest = input;
    span_skip(&rest, "\xEF\xBB\xBF");
    while (rest.size > 0) {
        const size_t run = span_run(rest, "01");
        buffer_append(bits, span_first(rest, run));
        const size_t gap = span_run(span_after(rest, run), " \t\r\n");
        if (run + gap == 0) {
            return report_character(name, input, input.size - rest.size, "expected 0 or 1, found");
        }
        rest = span_after(rest, run + gap);
    }
    return true;
}

static bool report_bits(const char *name, span bits, outcome result) {
    const bool unfinished = result.viable == result.rest.size;
    return report(name, "bit %zu, after %zu symbol%s: %s %s", bits.size - result.rest.size + 1,
                  result.matches, result.matches == 1 ? "" : "s",
                  unfinished ? "the input ends in the unfinished codeword" : "no codeword starts with",
                  excerpt(span_first(result.rest, result.viable + !unfinished)).text);
}

static bool decode_gathered(const symbol_set *alphabet, span bits, const char *name) {
    byte_buffer text = {0};
    const outcome result = translate(&text, alphabet, false, bits);
    if (result.rest.size == 0) {
        (isatty(STDOUT_FILENO) ? print_for_terminal : print_exactly)(buffer_span(&text));
    }
    free(text.bytes);
    return result.rest.size == 0 || report_bits(name, bits, result);
}

bool decode_bits(const symbol_set *alphabet, span bits, const char *name) {
    byte_buffer gathered = {0};
    const bool ok =
        gather_bits(&gathered, bits, name) && decode_gathered(alphabet, buffer_span(&gathered), name);
    free(gathered.bytes);
    return ok;
}
