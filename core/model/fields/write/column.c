/* Chooses the kind of each column. */
#include "model/fields/write/dictionary.h"
#include "model/fields/write/numbers.h"
#include "model/fields/write/templates.h"

enum {
    /* Fewer values do not pay for the description of anything but text. */
    VALUES_MIN = 16,
    /* Numbers that take fewer bits than this are not worth a search for repeats. */
    CHEAP_NUMBER_BITS = 7,
    /* How many of the first values may be new to a dictionary. An id saves less on a number than on text. */
    NEW_NUMBERS_PERCENT = 70,
    NEW_TEXT_PERCENT = 90,
    /* The share of a text's bytes that its entries may keep. Matches find rarer repeats as well. */
    ENTRIES_PERCENT = 70,
    /* What an entry costs beyond an average number, as the rare values are the dear ones. */
    ENTRY_EXTRA_BITS = 3,
    ENTRY_BITS_MAX = 19
};

static bool allows(hfl_column_kinds kinds, hfl_column_kind kind) {
    return (kinds >> kind & 1) != 0;
}

static void write_text(hfl_table_writer *table, hfl_slices values) {
    const size_t width = values.slices[0].size;
    size_t alike = 0;
    while (alike < values.count && values.slices[alike].size == width) {
        alike++;
    }
    const bool has_ends = alike < values.count || width == 0;
    const size_t size = has_ends ? hfl_size_of_values(values) + values.count : width * values.count;
    hfl_write_byte(hfl_description(table), has_ends ? HFL_COLUMN_TEXT : HFL_COLUMN_FIXED);
    hfl_write_varint(hfl_description(table), has_ends ? size : width);
    uint8_t *at = hfl_add_stream(table, size);
    const uint8_t *text = table->text.bytes;
    const uint8_t end_byte = table->end_byte;
    for (size_t i = 0; at != NULL && i < values.count; i++) {
        const hfl_slice value = values.slices[i];
        hfl_copy_text(at, text + value.at, value.size);
        at[value.size] = end_byte;
        at += value.size + has_ends;
    }
}

static void write_mixed(hfl_table_writer *table, hfl_slices values, hfl_number_plan *numbers,
                        hfl_column_kinds kinds) {
    const size_t other_count = values.count - numbers->count;
    hfl_write_byte(hfl_description(table), HFL_COLUMN_MIXED);
    hfl_write_varint(hfl_description(table), other_count);
    uint8_t *restrict choices = hfl_add_stream(table, values.count);
    hfl_slice *restrict others = hfl_borrow(table, (other_count + 1) * sizeof *others);
    if (table->failed) {
        return;
    }
    for (size_t i = 0, kept = 0; i < values.count; i++) {
        choices[i] = !hfl_is_number(numbers, i);
        others[kept] = values.slices[i];
        kept += choices[i];
    }
    hfl_write_numbers(table, numbers);
    hfl_write_column(table, (hfl_slices){others, other_count}, hfl_without(kinds, HFL_COLUMN_NUMBERS));
}

static bool try_dictionary(hfl_table_writer *table, hfl_slices values, const hfl_number_plan *rival,
                           hfl_column_kinds kinds) {
    uint8_t *borrowed = table->into->scratch->at;
    /* Ids are no shorter than numbers of so many bits, once there are that many entries. */
    const size_t bits = rival != NULL ? rival->price / values.count : ENTRY_BITS_MAX;
    const hfl_dictionary_plan plan =
        hfl_plan_dictionary(table, values, rival != NULL ? NEW_NUMBERS_PERCENT : NEW_TEXT_PERCENT,
                            (size_t)1 << hfl_min(bits, ENTRY_BITS_MAX));
    const bool is_taken =
        plan.entries.count != 0 && !table->failed &&
        (rival != NULL ? plan.ids.price + plan.entries.count * (bits + ENTRY_EXTRA_BITS) < rival->price
                       : plan.size * 100 <= hfl_size_of_values(values) * ENTRIES_PERCENT) &&
        hfl_spend(&table->left.columns, 1);
    if (is_taken) {
        hfl_write_dictionary(table, &plan);
        const size_t counted = table->entry_extras;
        const uint8_t *extras = table->into->header.bulk.at;
        hfl_write_column(table, plan.entries,
                         hfl_without(kinds, HFL_COLUMN_DICTIONARY) | 1U << HFL_COLUMN_NUMBERS);
        table->entry_extras = counted + (size_t)(table->into->header.bulk.at - extras);
    }
    table->into->scratch->at = borrowed;
    return is_taken;
}

static bool write_as_numbers(hfl_table_writer *table, hfl_slices values, hfl_number_plan *plan,
                             hfl_column_kinds kinds) {
    if (!hfl_read_numbers(table, plan, values)) {
        return false;
    }
    if (plan->count == values.count) {
        hfl_write_numbers(table, plan);
        return true;
    }
    if (!hfl_spend(&table->left.columns, 2)) {
        return false;
    }
    write_mixed(table, values, plan, kinds);
    return true;
}

static bool try_numbers(hfl_table_writer *table, hfl_slices values, hfl_column_kinds kinds) {
    uint8_t *borrowed = table->into->scratch->at;
    hfl_number_plan *plan = hfl_plan_numbers(table, values);
    const bool may_repeat = plan != NULL && plan->price > values.count * CHEAP_NUMBER_BITS &&
                            allows(kinds, HFL_COLUMN_DICTIONARY);
    const bool is_taken = (may_repeat && try_dictionary(table, values, plan, kinds)) ||
                          (plan != NULL && write_as_numbers(table, values, plan, kinds));
    table->into->scratch->at = borrowed;
    return is_taken;
}

void hfl_write_column(hfl_table_writer *table, hfl_slices values, hfl_column_kinds kinds) {
    if (table->failed) {
        return;
    }
    if (++table->depth == HFL_COLUMN_DEPTH_MAX || values.count < VALUES_MIN) {
        kinds = 0;
    }
    const bool is_written =
        (allows(kinds, HFL_COLUMN_NUMBERS) && try_numbers(table, values, kinds)) ||
        (allows(kinds, HFL_COLUMN_DICTIONARY) && try_dictionary(table, values, NULL, kinds)) ||
        (allows(kinds, HFL_COLUMN_TEMPLATES) && hfl_try_messages(table, values));
    if (!is_written) {
        write_text(table, values);
    }
    table->depth--;
}
