/* What each level from 2 to 9 asks of the parsers. */
#ifndef HFL_MODEL_MATCHES_LEVELS_H
#define HFL_MODEL_MATCHES_LEVELS_H

#include <stdbool.h>
#include <stdint.h>

enum {
    HFL_TABLES_MAX = 8,
    HFL_GOOD_LENGTH_MAX = 1024
};

/* As in hfl_match_table, for large content. */
typedef struct {
    uint8_t key_bytes; /* 0 for a table that is not used */
    uint8_t slot_bits;
    bool halved;
} hfl_table_shape;

typedef enum {
    /* The lazy parser. Each value is the breadth that its kernel takes. */
    HFL_PARSER_GREEDY = 1,
    HFL_PARSER_LAZY,
    HFL_PARSER_LAZIER,
    HFL_PARSER_PRICED
} hfl_parser_kind;

typedef struct {
    hfl_parser_kind parser;
    uint8_t chunk_bits;
    /* Where matches are longer than this on average, the lazy parser skims. 0 for never; otherwise the level
     * has one table. */
    uint8_t skim_length;
    hfl_table_shape tables[HFL_TABLES_MAX]; /* shortest key first */
    /* Of a match that runs past its tile, only this many positions at the end enter the tables. A multiple of
     * HFL_TILE_STEP, up to half a tile. */
    uint16_t tail;
    /* The rest are for the priced parser. It takes a match this long, at most HFL_GOOD_LENGTH_MAX, without
     * looking further. */
    uint16_t good_length;
    /* By how many bytes it may cut a match short for a cheaper length. */
    uint8_t cut_max;
    /* By how many bits a position must be cheaper than need be, for it to search the tables there. Recent
     * offsets are tried at any gain, since on very repetitive lines a whole sequence costs fewer bits. */
    uint8_t least_gain;
} hfl_level;

const hfl_level *hfl_level_parameters(int level);

#endif
