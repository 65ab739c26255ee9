/* Pricing and writing integers and ids. Prices are in bits, for all of a column, and come from a sample. */
#ifndef HFL_MODEL_FIELDS_WRITE_INTEGERS_H
#define HFL_MODEL_FIELDS_WRITE_INTEGERS_H

#include "model/fields/write/writer.h"

enum {
    HFL_INTEGER_SAMPLES_MAX = 1024
};

static inline size_t hfl_integer_samples(size_t count) {
    return hfl_min(count, hfl_min(hfl_round_up(128 + count / 32, HFL_SAMPLE_RUN), HFL_INTEGER_SAMPLES_MAX));
}

/* A residual is what is left of an integer after the base or, if `summed`, the one before. Its magnitude is
 * below 2^HFL_EXTRA_BITS_MAX. */
size_t hfl_price_residuals(hfl_table_writer *table, const uint64_t *sample, size_t samples, size_t count);
void hfl_write_residuals(hfl_table_writer *table, const uint64_t *residuals, size_t count, uint64_t base,
                         bool summed);

/* Ids that are numbered in the order of their first use. */
typedef struct {
    const uint32_t *ids;
    size_t count;
    uint8_t *distances; /* back to the last use, up to UINT8_MAX; 0 for the first */
    unsigned reach;
    size_t price;
} hfl_id_plan;

/* The plan borrows memory. */
hfl_id_plan hfl_plan_ids(hfl_table_writer *table, const uint32_t *ids, size_t count, size_t distinct);
void hfl_write_ids(hfl_table_writer *table, const hfl_id_plan *plan);

#endif
