/* A habit is a way in which people lay out records as text. It finds where a record ends and where its values
 * lie; what is left is the record's skeleton. A habit that guesses wrong costs size, and never content. */
#ifndef HFL_MODEL_FIELDS_SPLIT_HABITS_H
#define HFL_MODEL_FIELDS_SPLIT_HABITS_H

#include "model/fields/split/marks.h"

enum {
    HFL_RECORD_VALUES_MAX = 1024,
    HFL_BY_POSITION = 0,
    HFL_BY_WORD = 8,
    HFL_BY_KEY = 16
};

typedef struct hfl_habit hfl_habit;

/* A text with the marks that its habit needs. */
typedef struct {
    const uint8_t *bytes;
    const hfl_habit *habit;
    const uint8_t *stops;
    const uint8_t *closers;
    const uint8_t *digits;
    const uint8_t *word_ends; /* all that is not a letter, a digit or beyond ASCII */
} hfl_marked_text;

/* The values of one record, which follow each other and may be empty. */
typedef struct {
    hfl_slice *values; /* room for HFL_RECORD_VALUES_MAX */
    size_t count;
} hfl_record;

/* Fills an empty record from the text at `at`, and returns its end: after `at`, and at most `limit`. */
typedef size_t hfl_split_record(const hfl_marked_text *text, hfl_record *record, size_t at, size_t limit);

struct hfl_habit {
    hfl_split_record *split;
    const char *stops;   /* the characters at which it has to decide something */
    const char *closers; /* those that may end a quotation */
    /* If not 0, this one character stands between the values of a record, and nothing before the first. */
    uint8_t separator;
    /* A value's column follows from this many bytes before it or, for 0, from its position in the record. */
    uint8_t context_size;
};

/* Returns false if the record is now full. */
HFL_INLINE bool hfl_add_value(hfl_record *record, size_t start, size_t end) {
    record->values[record->count++] = (hfl_slice){(uint32_t)start, (uint32_t)(end - start)};
    return record->count < HFL_RECORD_VALUES_MAX;
}

/* Where the quotation that opens at `at` closes with `closer`, past any that a backslash escapes. If it does
 * not, this gives `limit`, or the line feed where that is among the closers. A second opening bracket ends
 * the search too, or many would each search the whole line. */
HFL_INLINE size_t hfl_find_closer(const hfl_marked_text *text, size_t at, size_t limit, uint8_t closer) {
    hfl_mark_walk walk = hfl_walk_from(text->closers, at + 1, limit);
    for (;;) {
        at = hfl_walk_on(&walk);
        const uint8_t found = text->bytes[at];
        if (at == limit || found == '\n' || (found == '[' && closer == ']')) {
            return at;
        }
        /* Three backslashes in a row are too rare to matter. */
        if (found == closer && (text->bytes[at - 1] != '\\' || text->bytes[at - 2] == '\\')) {
            return at;
        }
    }
}

hfl_split_record hfl_split_delimited, hfl_split_tuple, hfl_split_read;
hfl_split_record hfl_split_json, hfl_split_markup;
hfl_split_record hfl_split_line_of_log;

/* Takes the numbers out of all the text up to `limit`. */
hfl_split_record hfl_split_message;

/* Finds the habit at the start of `bytes`, or NULL if it has none, and returns for how many bytes that holds.
 */
size_t hfl_find_habit(const uint8_t *bytes, size_t size, const hfl_habit **found);

/* A quick look at a few windows of a text. */
typedef struct {
    size_t windows;
    size_t found; /* how many have a habit */
    size_t place; /* of one of those, near the middle if it can be */
    bool has_reads;
} hfl_habit_survey;

hfl_habit_survey hfl_survey_habits(const uint8_t *bytes, size_t size);

#endif
