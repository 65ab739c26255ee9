/* Integers and ids, a batch at a time. */
#ifndef HFL_MODEL_FIELDS_READ_INTEGERS_H
#define HFL_MODEL_FIELDS_READ_INTEGERS_H

#include "model/fields/read/reader.h"

typedef struct {
    const hfl_fields_kernels *kernels;
    const uint8_t *tokens;
    const uint8_t *tokens_end;
    const uint8_t *extras;
    size_t extras_size;
    size_t bits_used;
    bool summed;
    uint64_t sum;
    hfl_token_table table;
} hfl_integer_reader;

typedef struct {
    hfl_integer_reader codes;
    size_t limit; /* all ids are below it */
    uint32_t reach;
    uint32_t next_new;
    uint32_t recent[UINT8_MAX + HFL_BATCH]; /* the ids before a batch, and then its own */
} hfl_id_reader;

/* All return false on failure. The callers take no more than `count` in all, and HFL_BATCH at a time. */
bool hfl_open_integers(hfl_table_reader *table, hfl_integer_reader *reader, size_t count);
bool hfl_next_integers(hfl_integer_reader *reader, uint64_t *integers, size_t count);

bool hfl_open_ids(hfl_table_reader *table, hfl_id_reader *reader, size_t count, size_t limit);
bool hfl_next_ids(hfl_id_reader *reader, uint64_t *ids, size_t count);

#endif
