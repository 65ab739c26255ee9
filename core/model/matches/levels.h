/* What each level from 2 to 9 asks of the parsers. */
#ifndef HFL_MODEL_MATCHES_LEVELS_H
#define HFL_MODEL_MATCHES_LEVELS_H

#include <stdint.h>

enum {
    HFL_TABLES_MAX = 3,
    HFL_WAYS_MAX = 8,
    HFL_GOOD_LENGTH_MAX = 1024
};

/* A hash table of earlier positions. Each row keeps the latest `ways` positions whose next `key_bytes`
 * bytes hash to it. */
typedef struct {
    uint8_t key_bytes; /* 4 to 24; 0 for a table that is not used */
    uint8_t row_bits;
    uint8_t ways; /* 4 or 8 */
} hfl_table_shape;

typedef enum {
    HFL_PARSER_GREEDY,
    HFL_PARSER_LAZY,
    HFL_PARSER_PRICED
} hfl_parser_kind;

typedef struct {
    hfl_parser_kind parser;
    uint8_t chunk_bits; /* at most HFL_POSITION_BITS */
    /* Shortest key first. The greedy parser's tables differ: they are one or two, of one way and with keys
     * of up to 8 bytes. */
    hfl_table_shape tables[HFL_TABLES_MAX];
    /* A match this long is taken without looking further. At most HFL_GOOD_LENGTH_MAX. */
    uint16_t good_length;
    /* For the priced parser: how far before the end of one match it looks for the start of the next, and how
     * many bits cheaper than that end a position must be for it to look there. */
    uint8_t overlap;
    uint8_t least_gain;
} hfl_level;

const hfl_level *hfl_level_parameters(int level);

#endif
