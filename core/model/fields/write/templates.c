#include "model/fields/write/templates.h"

#include "model/fields/write/integers.h"
#include "model/fields/write/slots.h"

enum {
    /* Deeper templates may be the entries of merged columns, which are not to be merged again. */
    MERGING_DEPTH_MAX = 1,
    MESSAGE_SAMPLES = 64,
    /* In a sample of messages, at most this share have a skeleton of their own. */
    NEW_SKELETONS_PERCENT = 75
};

/* Returns how many columns are kept. */
static size_t number_columns(hfl_slot_column *columns, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        columns[i].number = (uint8_t)kept;
        kept += columns[i].fate == HFL_SLOT_KEPT;
    }
    return kept;
}

void hfl_write_templates(hfl_table_writer *table, const hfl_records *records, size_t context_size,
                         hfl_column_kinds kinds) {
    /* Half of the allowance is left for the columns within these. */
    const size_t most = hfl_min(table->left.columns / 2 + 1, HFL_TEMPLATE_END);
    const hfl_links *links = hfl_link_slots(table, records, context_size, most);
    hfl_slot_column *columns = links != NULL ? hfl_fill_columns(table, records, links) : NULL;
    table->into->scratch->end = records->scratch_end;
    if (columns == NULL) {
        return;
    }
    if (table->depth <= MERGING_DEPTH_MAX) {
        hfl_merge_columns(table, columns, records, links);
    }
    const size_t kept = number_columns(columns, links->column_count);
    table->failed |= !hfl_spend(&table->left.columns, kept);
    hfl_write_pieces(table, records, links, columns);
    const hfl_id_plan ids = hfl_plan_ids(table, records->ids, records->count, records->skeletons.count);
    hfl_write_ids(table, &ids);
    hfl_write_byte(hfl_description(table), (unsigned)kept);
    for (const hfl_slot_column *column = columns; column < columns + links->column_count; column++) {
        if (column->fate == HFL_SLOT_KEPT) {
            hfl_write_varint(hfl_description(table), column->count);
            hfl_write_column(table, (hfl_slices){column->values, column->count},
                             column->has_merged ? hfl_without(HFL_ANY_COLUMN, HFL_COLUMN_NUMBERS) : kinds);
        }
    }
}

static bool sample_has_messages(hfl_table_writer *table, hfl_slices values) {
    const hfl_writer scratch = *table->into->scratch;
    hfl_slice sample[MESSAGE_SAMPLES];
    const size_t samples = hfl_min(values.count, MESSAGE_SAMPLES);
    for (size_t i = 0; i < samples; i++) {
        sample[i] = values.slices[hfl_sample_place(i, samples, values.count)];
    }
    hfl_records records;
    /* Where each value is one word, there is nothing to take apart. */
    const bool has_messages = hfl_split_messages(table, &records, (hfl_slices){sample, samples}) &&
                              records.skeletons.count * 100 <= samples * NEW_SKELETONS_PERCENT &&
                              records.value_count * 2 >= samples &&
                              records.skeleton_size > records.piece_count;
    *table->into->scratch = scratch;
    return has_messages;
}

bool hfl_try_messages(hfl_table_writer *table, hfl_slices values) {
    const hfl_writer scratch = *table->into->scratch;
    hfl_records records;
    if (table->left.columns == 0 || !sample_has_messages(table, values) ||
        !hfl_split_messages(table, &records, values)) {
        *table->into->scratch = scratch;
        return false;
    }
    size_t longest = 0;
    for (size_t i = 0; i < values.count; i++) {
        longest = hfl_max(longest, values.slices[i].size);
    }
    hfl_write_byte(hfl_description(table), HFL_COLUMN_TEMPLATES);
    hfl_write_varint(hfl_description(table), longest);
    hfl_weigh(table, longest);
    hfl_write_templates(table, &records, HFL_BY_WORD, hfl_without(HFL_ANY_COLUMN, HFL_COLUMN_TEMPLATES));
    table->into->scratch->at = scratch.at;
    return true;
}
