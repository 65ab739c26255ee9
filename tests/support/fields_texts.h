/* Seeded text records of every habit that the fields transform knows. */
#ifndef TESTS_SUPPORT_FIELDS_TEXTS_H
#define TESTS_SUPPORT_FIELDS_TEXTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    TEXT_CSV,
    TEXT_SEMICOLONS,
    TEXT_TSV,
    TEXT_BARS,
    TEXT_FIXED_WIDTH,
    TEXT_LOG,
    TEXT_JSON_LINES,
    TEXT_JSON_ARRAY,
    TEXT_XML,
    TEXT_SQL,
    TEXT_FASTQ,
    TEXT_HABITS
} text_habit;

typedef struct {
    text_habit habit;
    uint64_t seed;
    size_t columns;
    bool crlf;
    /* One value in this many is odd, and so is one record; 0 for none. */
    size_t oddness;
} text_recipe;

/* Fills all of `text`, so its last record is cut. One seed gives the same values in any habit. */
void make_text(uint8_t *text, size_t size, const text_recipe *recipe);

#endif
