/* Bytes that belong to someone else. */
#ifndef CLI_CODE_SPAN_H
#define CLI_CODE_SPAN_H

#include <stdbool.h>
#include <string.h>
#include <strings.h>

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
    return a.size == b.size && memcmp(a.at, b.at, a.size) == 0;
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

static inline bool is_ascii_letter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

static inline bool is_ascii_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

#endif
