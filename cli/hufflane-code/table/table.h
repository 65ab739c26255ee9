/* Reads tables of weights or codewords as people save and type them. docs/codes.md lists the forms. */
#ifndef CLI_CODE_TABLE_TABLE_H
#define CLI_CODE_TABLE_TABLE_H

#include "hufflane-code/alphabet.h"

#define TABLE_MIB_MAX 64
/* The output of `build` can be read back, for which both sides know this. */
#define TABLE_NO_CODEWORD "-"

typedef enum {
    TABLE_OF_EITHER,     /* a code, or else weights */
    TABLE_TO_BUILD_FROM, /* weights, or else a code */
    TABLE_OF_WEIGHTS,
    TABLE_OF_CODEWORDS,
    TABLE_TO_JUDGE /* a code, and any weights beside it */
} table_kind;

typedef struct {
    table_kind kind;
    char decimal_mark;    /* '.' or ',', or 0 to find it out */
    const char *encoding; /* a name for iconv, or NULL to find it out */
    span columns[2];      /* of the symbols and the values, by name or number; empty to find them out */
    size_t skip;          /* lines at the top to leave out */
} table_options;

/* Safe to print. The text is empty where there is nothing to say. */
typedef struct {
    size_t line; /* 0 for the table as a whole */
    char text[400];
} table_message;

typedef struct {
    table_message error;
    /* What a successful reading did that the user may not expect. */
    table_message encoding, title, total, doubt, rounded;
} table_messages;

/* Fills an empty alphabet, which the caller frees whatever the result. Prints nothing. On success the
 * alphabet has weights that are not all 0, or a prefix code, or both. */
bool table_parse(symbol_set *alphabet, span bytes, table_options options, table_messages *messages);

#endif
