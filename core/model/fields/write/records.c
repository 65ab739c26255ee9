#include "model/fields/write/records.h"

enum {
    /* After this many bytes in rows of one width, and this few others among them, this many others in a row
     * mean that the next table of a dump has begun. */
    STEADY_SIZE = 16 * 1024,
    STRAY_SHARE = 16,
    STRAYS_IN_A_ROW = 6,
    /* Room is kept for records of this mean size. Shorter ones take more tables. */
    RECORD_SIZE_MIN = 6
};

/* A value has a byte of its own or a separator, and most have both. */
static size_t most_values(size_t size) {
    return hfl_min(size / 2, HFL_TABLE_VALUES_MAX);
}

static void start_records(hfl_table_writer *table, hfl_records *records, size_t most_records, size_t size) {
    const size_t values = most_values(size) + HFL_RECORD_VALUES_MAX;
    *records = (hfl_records){.scratch_end = table->into->scratch->end};
    records->values = hfl_take(table->into->scratch, values * sizeof(hfl_slice));
    records->ids = hfl_borrow(table, most_records * sizeof *records->ids);
    records->skeletons = hfl_interner_for(table, NULL, most_records);
    records->skeletons.text = records->skeleton_text = hfl_borrow(table, size + values + most_records);
    table->failed |= records->values == NULL;
}

/* Gives back the room for more skeletons. */
static void end_records(hfl_table_writer *table, const hfl_records *records) {
    table->into->scratch->at = records->skeleton_text + records->skeleton_size + HFL_TEXT_MARGIN;
}

static uint32_t intern_skeleton(const hfl_table_writer *table, hfl_records *records, size_t count,
                                size_t start, size_t end) {
    const uint8_t *text = table->text.bytes;
    const uint8_t end_byte = table->end_byte;
    const hfl_slice *values = records->values + records->value_count;
    uint8_t *first = records->skeleton_text + records->skeleton_size;
    uint8_t *at = first;
    for (size_t i = 0; i < count; i++) {
        const hfl_slice value = values[i];
        hfl_copy_text(at, text + start, value.at - start);
        at += value.at - start;
        *at++ = end_byte;
        start = (size_t)value.at + value.size;
    }
    hfl_copy_text(at, text + start, end - start);
    at += end - start;
    *at++ = end_byte;
    const size_t known = records->skeletons.count;
    const hfl_slice skeleton = {(uint32_t)records->skeleton_size, (uint32_t)(at - first)};
    const uint32_t id = hfl_intern(&records->skeletons, skeleton);
    if (id == known) {
        records->skeleton_size += skeleton.size;
        records->piece_count += count + 1;
    }
    return id;
}

/* Whether `size` bytes of text are the next piece of a skeleton that ends at `end`. */
HFL_INLINE bool skip_piece(const uint8_t **piece, const uint8_t *end, const uint8_t *text, size_t size,
                           uint8_t end_byte) {
    const uint8_t *at = *piece;
    *piece += hfl_min(size + 1, (size_t)(end - at));
    return size < (size_t)(end - at) && at[size] == end_byte && hfl_same_bytes(at, text, size);
}

/* Most records have the skeleton of the one before, and to compare is quicker than to copy and look up. If
 * they are `separated` by one character, all pieces but the last are known. */
HFL_INLINE bool has_last_skeleton(const hfl_table_writer *table, const hfl_records *records, size_t count,
                                  size_t start, size_t end, bool separated) {
    if (records->count == 0 || count != records->last_width) {
        return false;
    }
    const hfl_slice skeleton = records->skeletons.entries[records->ids[records->count - 1]];
    const uint8_t *piece = records->skeleton_text + skeleton.at;
    const uint8_t *skeleton_end = piece + skeleton.size;
    const hfl_slice *values = records->values + records->value_count;
    size_t i = 0;
    if (separated && count > 0) {
        piece += 2 * count - 1;
        start = (size_t)values[count - 1].at + values[count - 1].size;
        i = count;
    }
    for (; i < count; i++) {
        if (!skip_piece(&piece, skeleton_end, table->text.bytes + start, values[i].at - start,
                        table->end_byte)) {
            return false;
        }
        start = (size_t)values[i].at + values[i].size;
    }
    return skip_piece(&piece, skeleton_end, table->text.bytes + start, end - start, table->end_byte);
}

HFL_INLINE void add_record(const hfl_table_writer *table, hfl_records *records, size_t count, size_t start,
                           size_t end, bool separated) {
    const uint32_t id = has_last_skeleton(table, records, count, start, end, separated)
                            ? records->ids[records->count - 1]
                            : intern_skeleton(table, records, count, start, end);
    records->ids[records->count++] = id;
    records->value_count += count;
    records->last_width = count;
}

typedef struct {
    size_t width;
    size_t rows;
    size_t size;
    size_t strays;
    size_t strays_in_a_row;
} steadiness;

static bool ends_steady_rows(steadiness *steady, size_t width, size_t size) {
    if (width == steady->width) {
        steady->rows++;
        steady->size += size;
        steady->strays_in_a_row = 0;
    } else if (steady->size < STEADY_SIZE || steady->width == 0 ||
               steady->strays * STRAY_SHARE > steady->rows) {
        *steady = (steadiness){.width = width};
    } else {
        steady->strays += steady->strays_in_a_row++ == 0;
    }
    return steady->strays_in_a_row == STRAYS_IN_A_ROW;
}

size_t hfl_split_table(hfl_table_writer *table, hfl_records *records, size_t start, size_t limit) {
    const hfl_habit *habit = table->text.habit;
    const bool has_rows = habit->context_size == HFL_BY_POSITION;
    const size_t most_records = hfl_min((limit - start) / RECORD_SIZE_MIN + 1, HFL_TABLE_RECORDS_MAX);
    start_records(table, records, most_records, limit - start);
    if (table->failed) {
        return start;
    }
    steadiness steady = {0};
    size_t at = start;
    for (bool has_ended = false; !has_ended;) {
        hfl_record record = {records->values + records->value_count, 0};
        const size_t end = habit->split(&table->text, &record, at, limit);
        /* The first row is often the names of the columns, or is cut. It stays whole. */
        add_record(table, records, has_rows && at == start ? 0 : record.count, at, end,
                   habit->separator != 0);
        has_ended = (has_rows && ends_steady_rows(&steady, record.count, end - at)) || end == limit ||
                    records->count == most_records || records->value_count > most_values(limit - start);
        at = end;
    }
    end_records(table, records);
    return at;
}

bool hfl_split_messages(hfl_table_writer *table, hfl_records *records, hfl_slices messages) {
    const size_t size = hfl_size_of_values(messages);
    start_records(table, records, messages.count, size);
    for (size_t i = 0; i < messages.count; i++) {
        if (table->failed || records->value_count > most_values(size)) {
            return false;
        }
        const size_t start = messages.slices[i].at;
        const size_t end = start + messages.slices[i].size;
        hfl_record record = {records->values + records->value_count, 0};
        hfl_split_message(&table->text, &record, start, end);
        add_record(table, records, record.count, start, end, false);
    }
    end_records(table, records);
    return true;
}
