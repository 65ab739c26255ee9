#include "model/fields/write/dictionary.h"

#include "model/fields/write/interner.h"

enum {
    /* Values repeat less at first, so the verdict waits for this share of them. */
    TRIAL_SHARE = 8,
    TRIAL_MIN = 256
};

static void intern_all(hfl_interner *interner, uint32_t *restrict ids, const hfl_slice *values,
                       size_t count) {
    hfl_interner local = *interner;
    for (size_t i = 0; i < count; i++) {
        hfl_fetch_ahead(local.text, values, i, count);
        ids[i] = hfl_intern(&local, values[i]);
    }
    *interner = local;
}

hfl_dictionary_plan hfl_plan_dictionary(hfl_table_writer *table, hfl_slices values, size_t new_percent,
                                        size_t most) {
    hfl_dictionary_plan plan = {0};
    uint32_t *ids = hfl_borrow(table, values.count * sizeof *ids);
    hfl_interner interner = hfl_interner_for(table, table->text.bytes, values.count);
    const size_t trial = hfl_max(values.count / TRIAL_SHARE, TRIAL_MIN);
    for (size_t done = 0; done < values.count;) {
        if (table->failed || interner.count * 100 > done * new_percent || interner.count > most) {
            return plan;
        }
        const size_t count = hfl_min(trial, values.count - done);
        intern_all(&interner, ids + done, values.slices + done, count);
        done += count;
    }
    table->into->scratch->at = (uint8_t *)(interner.entries + interner.count);
    plan.entries = (hfl_slices){interner.entries, interner.count};
    plan.size = hfl_size_of_values(plan.entries);
    plan.ids = hfl_plan_ids(table, ids, values.count, interner.count);
    return plan;
}

void hfl_write_dictionary(hfl_table_writer *table, const hfl_dictionary_plan *plan) {
    hfl_write_byte(hfl_description(table), HFL_COLUMN_DICTIONARY);
    hfl_write_varint(hfl_description(table), plan->entries.count);
    hfl_write_varint(hfl_description(table), plan->size);
    hfl_weigh(table, plan->entries.count * HFL_ENTRY_WEIGHT + plan->size);
    hfl_write_ids(table, &plan->ids);
}
