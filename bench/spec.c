#include "bench/spec.h"

#include <stdlib.h>
#include <string.h>

/* Ends `text` at its first `separator` and returns the rest; NULL if there is none. */
static char *cut(char *text, char separator) {
    char *found = text != NULL ? strchr(text, separator) : NULL;
    if (found == NULL) {
        return NULL;
    }
    *found = '\0';
    return found + 1;
}

static bool parse_number(size_t *number, const char *text) {
    char *end = NULL;
    const unsigned long long value = strtoull(text, &end, 10);
    *number = (size_t)value;
    return end != text && *end == '\0' && value <= BENCH_SIZE_MAX;
}

static bool set(bench_spec *spec, const char *key, const char *value) {
    const struct {
        const char *key;
        const char **text;
        size_t *number;
    } settings[] = {
        {"api", &spec->api, NULL},         {"filter", &spec->filter, NULL},
        {"level", NULL, &spec->level},     {"threads", NULL, &spec->threads},
        {"width", NULL, &spec->width},     {"size", NULL, &spec->size},
        {"shift", NULL, &spec->shift},     {"piece", NULL, &spec->piece},
        {"lines", NULL, &spec->lines},     {"period", NULL, &spec->period},
        {"wrap", NULL, &spec->wrap},       {"layout", &spec->layout, NULL},
        {"long", NULL, &spec->window_log}, {"versions", NULL, &spec->versions},
        {"patch", NULL, &spec->patch},
    };
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        if (strcmp(key, settings[i].key) != 0) {
            continue;
        }
        if (settings[i].text == NULL) {
            return parse_number(settings[i].number, value);
        }
        *settings[i].text = value;
        return true;
    }
    return false;
}

/* Takes the settings off the end of `part`. */
static bool parse_settings(bench_spec *spec, char *part) {
    for (char *key = cut(part, ','); key != NULL;) {
        char *next = cut(key, ',');
        const char *value = cut(key, '=');
        if (value == NULL || !set(spec, key, value)) {
            return false;
        }
        key = next;
    }
    return true;
}

bool bench_spec_parse(bench_spec *spec, const char *name) {
    *spec = (bench_spec){0};
    const size_t length = strlen(name);
    if (length >= sizeof spec->storage) {
        return false;
    }
    memcpy(spec->storage, name, length + 1);
    char *codec = cut(spec->storage, '/');
    char *data = cut(codec, '/');
    spec->stage = spec->storage;
    spec->codec = codec;
    spec->data = data;
    return data != NULL && parse_settings(spec, codec) && parse_settings(spec, data);
}
