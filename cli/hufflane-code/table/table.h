/* Reads tables of weights or codewords as people save and type them. docs/codes.md lists the forms. */
#ifndef CLI_CODE_TABLE_TABLE_H
#define CLI_CODE_TABLE_TABLE_H

#include "hufflane-code/alphabet.h"

enum {
    TABLE_MIB_MAX = 64
};

/* The output of `build` can be read back, for which both sides know these. */
#define TABLE_NO_CODEWORD "-"
#define TABLE_SUMMARY_START "total bits"

typedef enum {
    TABLE_OF_EITHER,
    TABLE_OF_WEIGHTS,
    TABLE_TO_BUILD_FROM, /* weights are needed, but the user has not said that these are */
    TABLE_OF_CODEWORDS
} table_kind;

static inline bool needs_weights(table_kind kind) {
    return kind == TABLE_OF_WEIGHTS || kind == TABLE_TO_BUILD_FROM;
}

typedef struct {
    table_kind kind;
    char decimal_mark; /* '.' or ',', or 0 to find it out */
} table_options;

/* Safe to print. The text is empty where there is nothing to say. */
typedef struct {
    size_t line; /* 0 for the table as a whole */
    char text[400];
} table_message;

typedef struct {
    table_message error;
    /* What a successful reading did that the user may not expect. */
    table_message skipped_title;
    table_message skipped_total;
    table_message taken_as_weights;
    table_message rounded;
} table_messages;

/* Fills an empty alphabet, which the caller frees whatever the result. Prints nothing.
 * On success some symbol has weight, or the codewords are a prefix code. */
bool table_parse(symbol_set *alphabet, span bytes, table_options options, table_messages *messages);

#endif
