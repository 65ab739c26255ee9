/* Arbitrary bytes, such as file names and symbols, as text that is safe to print. */
#ifndef CLI_COMMON_ESCAPE_H
#define CLI_COMMON_ESCAPE_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* Returns the length of the UTF-8 sequence that starts `bytes`, or 0 if it is not well formed. */
size_t utf8_decode(uint32_t *code_point, const void *bytes, size_t size);

/* The first character of some bytes as a terminal should get it. Printable UTF-8 stays as it is. Backslash,
 * tab, newline and return become \\ \t \n \r; other controls, invisible characters and bytes that are not
 * UTF-8 become \xHH, one byte at a time. */
typedef struct {
    char text[5];
    size_t consumed; /* bytes of the input */
    size_t columns;  /* on the terminal */
} escaped_character;

/* `size` is at least 1. */
escaped_character escape_character(const void *bytes, size_t size);

void print_escaped(FILE *stream, const void *bytes, size_t size);

/* The columns that print_escaped takes. */
size_t escaped_width(const void *bytes, size_t size);

/* Prints a JSON string with its quotes. JSON cannot hold a byte that is not UTF-8, so the string has the
 * four characters \xHH in its place. */
void print_json_string(FILE *stream, const void *bytes, size_t size);

#endif
