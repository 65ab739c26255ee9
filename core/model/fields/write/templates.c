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

/* A template is a skeleton with its constants put in, and the text within merged slots left out. */
static void make_pieces(const hfl_table_writer *table, hfl_writer *text, hfl_writer *kept_links,
                        const hfl_records *records, const hfl_links *links, const hfl_slot_column *columns) {
    const uint8_t *piece = records->skeleton_text;
    uint8_t *after_slot = text->at;
    for (size_t i = 0; i < records->piece_count; i++) {
        hfl_write_bytes(text, piece, links->sizes[i]);
        piece += links->sizes[i] + 1;
        const hfl_slot_column *column =
            links->links[i] != HFL_TEMPLATE_END ? &columns[links->links[i]] : NULL;
        if (column == NULL || column->fate == HFL_SLOT_KEPT) {
            hfl_write_byte(text, table->end_byte);
            hfl_write_byte(kept_links, column != NULL ? column->number : HFL_TEMPLATE_END);
            after_slot = text->at;
        } else if (column->fate == HFL_SLOT_CONSTANT) {
            hfl_write_bytes(text, table->text.bytes + column->values[0].at, column->values[0].size);
        } else {
            text->at = after_slot;
        }
    }
}

static void add_copy(hfl_table_writer *table, const uint8_t *start, const uint8_t *end) {
    hfl_write_varint(hfl_description(table), (size_t)(end - start));
    uint8_t *stream = hfl_add_stream(table, (size_t)(end - start));
    if (stream != NULL) {
        memcpy(stream, start, (size_t)(end - start));
    }
}

static void write_pieces(hfl_table_writer *table, const hfl_records *records, const hfl_links *links,
                         const hfl_slot_column *columns) {
    uint8_t *borrowed = table->into->scratch->at;
    uint8_t *link_bytes = hfl_borrow(table, records->piece_count);
    const size_t room = hfl_writer_room(table->into->scratch) / 2;
    uint8_t *text_bytes = hfl_borrow(table, room);
    if (table->failed) {
        return;
    }
    hfl_writer text = hfl_writer_over(text_bytes, room);
    hfl_writer kept_links = hfl_writer_over(link_bytes, records->piece_count);
    make_pieces(table, &text, &kept_links, records, links, columns);
    table->failed = text.failed;
    hfl_weigh(table, (size_t)(kept_links.at - link_bytes) * HFL_PIECE_WEIGHT);
    add_copy(table, link_bytes, kept_links.at);
    add_copy(table, text_bytes, text.at);
    table->into->scratch->at = borrowed;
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
    write_pieces(table, records, links, columns);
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
