#include "hufflane-code/show.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/escape.h"

enum {
    EXCERPT_BYTES = 40,
    PLAIN_DECIMALS_MAX = 24
};

/* Takes one character from `text`. */
static escaped_character take_character(span *text) {
    const escaped_character character =
        *text->at == '"' ? (escaped_character){"\\\"", 1, 2} : escape_character(text->at, text->size);
    *text = span_after(*text, character.consumed);
    return character;
}

short_text excerpt(span text) {
    short_text shown = {"\""};
    size_t size = 1;
    while (text.size > 0 && size < EXCERPT_BYTES) {
        size +=
            (size_t)snprintf(shown.text + size, sizeof shown.text - size, "%s", take_character(&text).text);
    }
    snprintf(shown.text + size, sizeof shown.text - size, "%s\"", text.size > 0 ? "..." : "");
    return shown;
}

short_text show_amount(uint64_t amount, unsigned decimals) {
    for (; decimals > 0 && amount % 10 == 0; decimals--) {
        amount /= 10;
    }
    short_text shown;
    if (decimals > PLAIN_DECIMALS_MAX) {
        snprintf(shown.text, sizeof shown.text, "%" PRIu64 "e-%u", amount, decimals);
        return shown;
    }
    const int digits = snprintf(shown.text, sizeof shown.text, "%0*" PRIu64, (int)decimals + 1, amount);
    if (decimals > 0) {
        char *point = shown.text + digits - decimals;
        memmove(point + 1, point, decimals + 1);
        *point = '.';
    }
    return shown;
}

bool needs_quotes(span text) {
    /* Other kinds of space, and typographic quotes, start with these bytes. */
    static const char *const MISTAKABLE[] = {" ", "\"", "\xC2\xA0", "\xE2\x80", NULL};
    const bool is_markdown = text.size > 2 && span_run(text, "`*$") > 0 && text.at[text.size - 1] == *text.at;
    if (span_run(text, "#'") > 0 || is_markdown) {
        return true;
    }
    while (text.size > 0 && !span_skip_any(&(span){text.at, text.size}, MISTAKABLE)) {
        text = span_after(text, 1);
    }
    return text.size > 0;
}

size_t append_symbol(byte_buffer *out, span text) {
    const span quote = span_of(needs_quotes(text) ? "\"" : "");
    size_t columns = 2 * quote.size;
    buffer_append(out, quote);
    while (text.size > 0) {
        const escaped_character character = take_character(&text);
        buffer_append(out, span_of(character.text));
        columns += character.columns;
    }
    buffer_append(out, quote);
    return columns;
}

size_t print_symbol(span text) {
    byte_buffer shown = {0};
    const size_t columns = append_symbol(&shown, text);
    fwrite(shown.bytes, 1, shown.size, stdout);
    free(shown.bytes);
    return columns;
}
