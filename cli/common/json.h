/* Writes one JSON value on standard output, and ends its line. A `key` is NULL except in an object. */
#ifndef CLI_COMMON_JSON_H
#define CLI_COMMON_JSON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Start with the first field, and the others 0. */
typedef struct {
    unsigned line_depth; /* down to this depth, each member gets a line of its own */
    unsigned depth;
    bool has_members; /* the innermost open container has */
} json_writer;

/* `bracket` is that of an object or of an array. */
void json_open(json_writer *json, const char *key, char bracket);
void json_close(json_writer *json, char bracket);

/* These two escape as print_json_string does. */
void json_bytes(json_writer *json, const char *key, const void *bytes, size_t size);
void json_string(json_writer *json, const char *key, const char *text);

void json_integer(json_writer *json, const char *key, uint64_t value);

/* Gives null for a value that is not finite, such as the ratio of nothing. */
void json_real(json_writer *json, const char *key, double value);

/* `text` is JSON already, such as null or a decimal that no double holds exactly. */
void json_literal(json_writer *json, const char *key, const char *text);

#endif
