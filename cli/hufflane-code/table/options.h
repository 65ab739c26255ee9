/* What the caller knows about a table. */
#ifndef CLI_CODE_TABLE_OPTIONS_H
#define CLI_CODE_TABLE_OPTIONS_H

#include "hufflane-code/span.h"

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

#endif
