/* Bytes that belong to someone else. */
#ifndef CLI_CODE_SPAN_H
#define CLI_CODE_SPAN_H

#include <stdbool.h>
#include <string.h>
#include <strings.h>

#include "common/escape.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

typedef struct {
    const char *at;
    size_t size;
} span;

static inline span span_of(const char *string) {
    return (span){string, strlen(string)};
}

static inline span span_first(span text, size_t size) {
    return (span){text.at, size};
}

static inline span span_after(span text, size_t size) {
    return (span){text.at + size, text.size - size};
}

static inline bool span_equal(span a, span b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.at, b.at, a.size) == 0);
}

/* Byte order, as for qsort. */
static inline int span_compare(span a, span b) {
    const int order = memcmp(a.at, b.at, a.size < b.size ? a.size : b.size);
    return order != 0 ? order : (a.size > b.size) - (a.size < b.size);
}

/* Moves `text` past `prefix`, if it starts with it. */
static inline bool span_skip(span *text, const char *prefix) {
    size_t size = 0;
    for (; prefix[size] != '\0'; size++) {
        if (size == text->size || text->at[size] != prefix[size]) {
            return false;
        }
    }
    *text = span_after(*text, size);
    return true;
}

/* Cuts `suffix` off, if `text` ends with it. */
static inline bool span_drop(span *text, const char *suffix) {
    const size_t size = strlen(suffix);
    const bool found = text->size >= size && memcmp(text->at + text->size - size, suffix, size) == 0;
    text->size -= found ? size : 0;
    return found;
}

static inline bool span_starts_with(span text, const char *prefix) {
    return span_skip(&text, prefix);
}

/* Moves `text` past the first of `prefixes` that it starts with. The list ends with NULL. */
static inline bool span_skip_any(span *text, const char *const *prefixes) {
    while (*prefixes != NULL && !span_skip(text, *prefixes)) {
        prefixes++;
    }
    return *prefixes != NULL;
}

/* Ignores the case of ASCII letters. The list ends with NULL. */
static inline bool span_is_one_of(span text, const char *const *words) {
    while (*words != NULL && (strlen(*words) != text.size || strncasecmp(text.at, *words, text.size) != 0)) {
        words++;
    }
    return *words != NULL;
}

/* How many bytes at the start are in `set`. */
static inline size_t span_run(span text, const char *set) {
    size_t size = 0;
    while (size < text.size && text.at[size] != '\0' && strchr(set, text.at[size]) != NULL) {
        size++;
    }
    return size;
}

/* How many bytes at the start are not in `set`. */
static inline size_t span_until(span text, const char *set) {
    size_t size = 0;
    while (size < text.size && span_run((span){text.at + size, 1}, set) == 0) {
        size++;
    }
    return size;
}

/* Whether any byte is in `set`. */
static inline bool span_holds(span text, const char *set) {
    return span_until(text, set) < text.size;
}

/* Whether the last byte is in `set`. */
static inline bool span_ends_in(span text, const char *set) {
    return text.size > 0 && span_run(span_after(text, text.size - 1), set) > 0;
}

/* Moves `text` past a space, a tab or a no-break space. */
static inline bool skip_blank(span *text) {
    return span_skip(text, " ") || span_skip(text, "\t") || span_skip(text, "\xC2\xA0");
}

/* Without the blanks around it. */
static inline span trim(span text) {
    while (skip_blank(&text)) {
    }
    while (span_drop(&text, " ") || span_drop(&text, "\t") || span_drop(&text, "\xC2\xA0")) {
    }
    return text;
}

/* The digits at the start as a number, or SIZE_MAX if there are none or more than nine. */
static inline size_t leading_number(span text) {
    const size_t digits = span_run(text, DIGITS);
    size_t value = 0;
    for (size_t i = 0; i < digits; i++) {
        value = 10 * value + (size_t)(text.at[i] - '0');
    }
    return digits > 0 && digits <= 9 ? value : SIZE_MAX;
}

/* The same, if there is nothing but digits. */
static inline size_t whole_number(span text) {
    return span_run(text, DIGITS) == text.size ? leading_number(text) : SIZE_MAX;
}

static inline bool is_one_character(span text) {
    uint32_t code_point;
    return text.size > 0 && utf8_decode(&code_point, text.at, text.size) == text.size;
}

static inline bool is_ascii_letter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

static inline bool is_ascii_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

#endif
