#include "kernels/fields_patterns.h"
#include "model/fields/read/integers.h"

typedef struct {
    hfl_column column;
    hfl_integer_reader integers;
    const uint8_t *families; /* NULL where all are 0 */
    hfl_spelling spelling;
    _Alignas(HFL_PATTERN_SIZE_MAX) uint8_t cells[HFL_BATCH * HFL_PATTERN_SIZE_MAX + HFL_TEXT_MARGIN];
} number_column;

_Static_assert(sizeof(number_column) <= HFL_COLUMN_SIZE_MAX, "the memory is known");
_Static_assert(sizeof(hfl_pattern) <= HFL_PATTERN_WEIGHT, "a pattern's weight pays for it");

static size_t print_batch(const hfl_table_reader *table, hfl_column *column, size_t count) {
    number_column *numbers = (number_column *)column;
    uint64_t integers[HFL_BATCH];
    if (!hfl_next_integers(&numbers->integers, integers, count)) {
        return 0;
    }
    table->from->blocks->kernels->fields.print_numbers(numbers->cells, column->batch, integers,
                                                       numbers->families, count, &numbers->spelling);
    if (numbers->families != NULL) {
        numbers->families += count;
    }
    return count;
}

static bool read_pattern(hfl_reader *fields, hfl_spelling *spelling, hfl_pattern *pattern) {
    const size_t size = hfl_read_byte(fields);
    const uint8_t *text = hfl_read_bytes(fields, size);
    const unsigned hidden = hfl_read_byte(fields);
    const unsigned family = hfl_read_byte(fields);
    const uint32_t traits = (uint32_t)hfl_read_varint(fields);
    if (fields->failed || size > HFL_PATTERN_SIZE_MAX || family >= HFL_PATTERNS_MAX) {
        return false;
    }
    hfl_add_to_spelling(spelling, size, family, traits);
    return hfl_pattern_to_print(pattern, text, size, hidden);
}

static bool read_spelling(hfl_table_reader *table, hfl_spelling *spelling) {
    const size_t count = hfl_read_byte(table->description);
    hfl_pattern *patterns = hfl_take_weighed(table, count, HFL_PATTERN_WEIGHT);
    bool sound = patterns != NULL && count > 0 && count <= HFL_PATTERNS_MAX;
    *spelling = (hfl_spelling){.patterns = patterns};
    for (size_t i = 0; sound && i < count; i++) {
        sound = read_pattern(table->description, spelling, &patterns[i]);
    }
    return sound;
}

hfl_column *hfl_open_numbers(hfl_table_reader *table, size_t count) {
    number_column *numbers = hfl_arena_take(&table->memory, sizeof *numbers);
    if (!read_spelling(table, &numbers->spelling)) {
        return NULL;
    }
    const bool has_families =
        (size_t)__builtin_popcountll(numbers->spelling.in_family[0]) < numbers->spelling.count;
    hfl_end_spelling(&numbers->spelling);
    numbers->families = has_families ? hfl_take_stream(table, count) : NULL;
    if ((has_families && numbers->families == NULL) || !hfl_open_integers(table, &numbers->integers, count)) {
        return NULL;
    }
    for (size_t i = 0; i < HFL_BATCH; i++) {
        numbers->column.batch[i].at = hfl_offset_in(table, numbers->cells + i * HFL_PATTERN_SIZE_MAX);
    }
    numbers->column.make_batch = print_batch;
    return &numbers->column;
}
