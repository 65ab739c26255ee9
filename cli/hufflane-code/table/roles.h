/* What the name of a column says of it. */
#ifndef CLI_CODE_TABLE_ROLES_H
#define CLI_CODE_TABLE_ROLES_H

#include "hufflane-code/span.h"

typedef enum {
    COLUMN_UNKNOWN,
    COLUMN_SYMBOLS,
    COLUMN_WEIGHTS,
    COLUMN_COUNTS, /* whole numbers, which settles what "1,234" is */
    COLUMN_CODEWORDS,
    COLUMN_LENGTHS,
    COLUMN_BITS /* codewords or lengths */
} column_role;

column_role role_of(span name);

/* A word such as "Huffman" or "relative", which says nothing without the next. */
bool only_qualifies(span word);

#endif
