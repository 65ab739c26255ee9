#include "model/fields/write/slots.h"

enum {
    /* A sample is runs of values. The first of a run is not priced, as it has none before it. */
    RUN = 4,
    RUNS_MAX = 63,
    VALUES_PER_RUN = 16,
    VALUES_MIN = 512,
    /* The symbols of the sample that are not ids. */
    SAME = 254,
    NEW = 255,
    NEW_ENTRY_BITS = 16,
    NEW_PERCENT_MAX = 50,
    /* One value less to decode is worth this many eighths of a bit. */
    SLOT_EIGHTHS = 4,
    UNSEEN = HFL_TEMPLATE_END + 1
};

static hfl_slice reaching(hfl_slice first, hfl_slice last) {
    return (hfl_slice){first.at, last.at + last.size - first.at};
}

/* Eighths of a bit for each value, if the text from `first` to `last` were one entry. SIZE_MAX if too few
 * repeat. */
static size_t price_as_entries(hfl_table_writer *table, const hfl_slot_column *first,
                               const hfl_slot_column *last) {
    const size_t runs = hfl_min(first->count / VALUES_PER_RUN, RUNS_MAX);
    uint8_t *borrowed = table->into->scratch->at;
    hfl_interner interner = hfl_interner_for(table, table->text.bytes, runs * RUN);
    uint32_t counts[HFL_SYMBOLS] = {0};
    const size_t priced = runs * (RUN - 1);
    const size_t most_new = priced * NEW_PERCENT_MAX / 100;
    for (size_t run = 0; run < runs && counts[NEW] <= most_new && !table->failed; run++) {
        const size_t start = hfl_scale(run, first->count, runs);
        uint32_t before = hfl_intern(&interner, reaching(first->values[start], last->values[start]));
        for (size_t i = start + 1; i < start + RUN; i++) {
            const size_t known = interner.count;
            const uint32_t id = hfl_intern(&interner, reaching(first->values[i], last->values[i]));
            counts[id == known ? NEW : id == before ? SAME : id]++;
            before = id;
        }
    }
    table->into->scratch->at = borrowed;
    if (priced == 0 || counts[NEW] > most_new || table->failed) {
        return SIZE_MAX;
    }
    const size_t bits = hfl_entropy_bits(table, counts);
    return 8 * (bits + NEW_ENTRY_BITS * (size_t)counts[NEW]) / priced;
}

/* For each column, the one whose slot comes before all of its own, constants apart; or HFL_TEMPLATE_END. */
static void find_predecessors(uint16_t *predecessors, const hfl_slot_column *columns, const uint8_t *links,
                              size_t piece_count) {
    uint16_t before = HFL_TEMPLATE_END;
    for (size_t piece = 0; piece < piece_count; piece++) {
        const uint8_t link = links[piece];
        if (link == HFL_TEMPLATE_END || columns[link].fate == HFL_SLOT_KEPT) {
            const bool agrees = predecessors[link] == UNSEEN || predecessors[link] == before;
            predecessors[link] = agrees ? before : HFL_TEMPLATE_END;
            before = link;
        }
    }
}

/* Columns are numbered as their slots are first met, so neighbours come one after another. */
void hfl_merge_columns(hfl_table_writer *table, hfl_slot_column *columns, const hfl_records *records,
                       const hfl_links *links) {
    uint16_t predecessors[HFL_TEMPLATE_END + 1];
    for (size_t i = 0; i <= HFL_TEMPLATE_END; i++) {
        predecessors[i] = UNSEEN;
    }
    find_predecessors(predecessors, columns, links->links, records->piece_count);
    hfl_slot_column *group = NULL;
    size_t group_price = SIZE_MAX;
    size_t last = 0;
    for (size_t i = 0; i < links->column_count; i++) {
        hfl_slot_column *column = &columns[i];
        if (column->fate != HFL_SLOT_KEPT || column->count < VALUES_MIN) {
            continue;
        }
        const size_t alone = price_as_entries(table, column, column);
        column->repeats = alone != SIZE_MAX;
        const bool may_merge = group_price != SIZE_MAX && alone != SIZE_MAX && predecessors[i] == last &&
                               column->count == group->count;
        const size_t together = may_merge ? price_as_entries(table, group, column) : SIZE_MAX;
        last = i;
        if (together == SIZE_MAX || together > group_price + alone + SLOT_EIGHTHS) {
            group = column;
            group_price = alone;
            continue;
        }
        for (size_t k = 0; k < column->count; k++) {
            group->values[k] = reaching(group->values[k], column->values[k]);
        }
        group->has_merged = true;
        group_price = together;
        column->fate = HFL_SLOT_MERGED;
    }
}
