#include "common/json.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/escape.h"

static void start_line(unsigned depth) {
    printf("\n%*s", 2 * (int)depth, "");
}

static void start_member(json_writer *json, const char *key) {
    bool gets_a_line = json->depth > 0 && json->depth <= json->line_depth;
    if (json->has_members) {
        fputs(gets_a_line ? "," : ", ", stdout);
    }
    if (gets_a_line) {
        start_line(json->depth);
    }
    if (key) {
        printf("\"%s\": ", key);
    }
    json->has_members = true;
}

void json_open(json_writer *json, const char *key, char bracket) {
    json_literal(json, key, (const char[]){bracket, '\0'});
    json->depth++;
    json->has_members = false;
}

void json_close(json_writer *json, char bracket) {
    if (json->depth-- <= json->line_depth && json->has_members) {
        start_line(json->depth);
    }
    printf(json->depth > 0 ? "%c" : "%c\n", bracket);
    json->has_members = true;
}

void json_bytes(json_writer *json, const char *key, const void *bytes, size_t size) {
    start_member(json, key);
    print_json_string(stdout, bytes, size);
}

void json_string(json_writer *json, const char *key, const char *text) {
    json_bytes(json, key, text, strlen(text));
}

void json_integer(json_writer *json, const char *key, uint64_t value) {
    start_member(json, key);
    printf("%" PRIu64, value);
}

/* Takes the shortest text that reads back as the same double. */
void json_real(json_writer *json, const char *key, double value) {
    char text[32] = "null";
    for (int digits = DBL_DIG; isfinite(value) && digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value) {
            break;
        }
    }
    json_literal(json, key, text);
}

void json_literal(json_writer *json, const char *key, const char *text) {
    start_member(json, key);
    fputs(text, stdout);
}
