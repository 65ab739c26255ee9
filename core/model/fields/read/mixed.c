/* A column that takes each value from one of two others, such as numbers and the blanks among them. */
#include "model/fields/read/reader.h"

typedef struct {
    hfl_column column;
    const uint8_t *choices;
    hfl_column *parts[2];
} mixed_column;

/* Other values are often rare. If none comes among the next, this takes the usual ones as they are. */
static size_t pass_on(mixed_column *mixed, size_t count) {
    static const uint8_t none[HFL_BATCH] = {0};
    hfl_column *usual = mixed->parts[0];
    count = hfl_min(count, (size_t)(usual->end - usual->next));
    if (memcmp(mixed->choices, none, count) != 0) {
        return 0;
    }
    memcpy(mixed->column.batch, usual->next, count * sizeof *usual->next);
    usual->next += count;
    mixed->choices += count;
    return count;
}

/* The batch ends where a part runs out, since refilling that would overwrite values that are in it. */
static size_t mix_batch(const hfl_table_reader *table, hfl_column *column, size_t count) {
    mixed_column *mixed = (mixed_column *)column;
    const uint8_t *choices = mixed->choices;
    if (!hfl_has_value(table, mixed->parts[choices[0] != 0])) {
        return 0;
    }
    const size_t passed = pass_on(mixed, count);
    if (passed != 0) {
        return passed;
    }
    const hfl_slice *usual = mixed->parts[0]->next;
    const hfl_slice *other = mixed->parts[1]->next;
    const hfl_slice *usual_end = mixed->parts[0]->end;
    const hfl_slice *other_end = mixed->parts[1]->end;
    size_t made = 0;
    for (; made < count; made++) {
        const size_t is_other = choices[made] != 0;
        const hfl_slice *const both[2] = {usual, other};
        if ((usual + 1 - is_other > usual_end) | (other + is_other > other_end)) {
            break;
        }
        column->batch[made] = *both[is_other];
        usual += 1 - is_other;
        other += is_other;
    }
    mixed->parts[0]->next = usual;
    mixed->parts[1]->next = other;
    mixed->choices += made;
    return made;
}

hfl_column *hfl_open_mixed(hfl_table_reader *table, size_t count) {
    const size_t others = hfl_read_varint(table->description);
    mixed_column *mixed = hfl_arena_take(&table->memory, sizeof *mixed);
    mixed->column.make_batch = mix_batch;
    mixed->choices = others < count ? hfl_take_stream(table, count) : NULL;
    mixed->parts[0] = mixed->choices != NULL ? hfl_open_column(table, count - others) : NULL;
    mixed->parts[1] = mixed->parts[0] != NULL ? hfl_open_column(table, others) : NULL;
    return mixed->parts[1] != NULL ? &mixed->column : NULL;
}
