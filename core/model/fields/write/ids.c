#include "model/fields/write/integers.h"

/* Ids as they are suit values that are drawn at random; a reach of 1 suits runs; a long one suits visitors
 * who come, stay a while and leave. */
static const uint8_t reaches[] = {0, 1, 32};

HFL_INLINE uint64_t code_of(const hfl_id_plan *plan, size_t i, unsigned reach) {
    const uint32_t distance = plan->distances[i];
    const uint32_t is_far = 0 - (uint32_t)(distance > reach);
    return distance ^ ((distance ^ (plan->ids[i] + reach + 1)) & is_far);
}

hfl_id_plan hfl_plan_ids(hfl_table_writer *table, const uint32_t *ids, size_t count, size_t distinct) {
    hfl_id_plan plan = {ids, count, hfl_borrow(table, count), 0, SIZE_MAX};
    uint8_t *borrowed = table->into->scratch->at;
    const size_t samples = hfl_integer_samples(count);
    uint64_t *sample = hfl_borrow(table, samples * sizeof *sample);
    uint32_t *last_use = hfl_borrow(table, (distinct + 1) * sizeof *last_use);
    if (table->failed) {
        return plan;
    }
    uint8_t *distances = plan.distances;
    for (uint32_t i = 0, next_new = 0; i < count; i++) {
        last_use[next_new] = i;
        next_new += ids[i] == next_new;
        distances[i] = (uint8_t)hfl_min(i - last_use[ids[i]], UINT8_MAX);
        last_use[ids[i]] = i;
    }
    for (size_t r = 0; r < sizeof reaches; r++) {
        for (size_t i = 0; i < samples; i++) {
            sample[i] = code_of(&plan, hfl_sample_place(i, samples, count), reaches[r]);
        }
        const size_t price = hfl_price_residuals(table, sample, samples, count);
        if (price < plan.price) {
            plan.price = price;
            plan.reach = reaches[r];
        }
    }
    table->into->scratch->at = borrowed;
    return plan;
}

void hfl_write_ids(hfl_table_writer *table, const hfl_id_plan *plan) {
    uint8_t *borrowed = table->into->scratch->at;
    uint64_t *restrict codes = hfl_borrow(table, plan->count * sizeof *codes);
    if (table->failed) {
        return;
    }
    const hfl_id_plan ids = *plan;
    for (size_t i = 0; i < ids.count; i++) {
        codes[i] = code_of(&ids, i, ids.reach);
    }
    hfl_write_byte(hfl_description(table), ids.reach);
    hfl_write_residuals(table, codes, ids.count, 0, false);
    table->into->scratch->at = borrowed;
}
