/* Cuts a text into tables, each of one habit. What has none, or does not fit the limits, stays plain. */
#include "model/fields/write/marking.h"
#include "model/fields/write/templates.h"

enum {
    /* Less text than this stays plain. */
    TABLE_SIZE_MIN = 64,
    /* A table ends with a line, if one ends this close. */
    LINE_SIZE_MAX = 4096,
    /* So much is passed over where all end bytes occur close together, as in binary data. */
    NOISE_SIZE = 1024,
    /* The distinct skeletons of records are at most this share of their text. */
    SKELETON_SHARE = 2,
    STREAMS_MAX = 4096,
    /* Tables leave room for the plain text after them. */
    PLAIN_STREAMS = HFL_CHUNK_SIZE_MAX / HFL_TABLE_SIZE_MAX,
    PLAIN_DESCRIPTION = PLAIN_STREAMS * (HFL_VARINT_BYTES_MAX + 1),
    /* Text takes up to this many times its size while it is split. Past the cap, dense text gets shorter
     * tables. */
    WORKING_MEMORY_FACTOR = 14,
    WORKING_MEMORY_MIN = 40 * 1024,
    WORKING_MEMORY_MAX = 11 << 20
};

typedef struct {
    hfl_table_writer blank;
    const uint8_t *unwritten;
    size_t entry_extras;
    /* What does not fit may fit in parts. This limit only ever falls, which bounds the time that is lost. */
    size_t table_size_max;
} segment_writer;

static size_t description_capacity(size_t size) {
    return 1024 + hfl_min(size / 4, 32 * 1024) + size / 32;
}

/* A digit takes less than half a byte. */
static size_t extras_capacity(size_t size) {
    return 64 + size / 2;
}

static size_t streams_capacity(size_t size) {
    return hfl_min(48 + size / 128, STREAMS_MAX);
}

/* For the streams and all that is borrowed. */
static size_t working_memory(size_t size) {
    const size_t borrowed = hfl_min(WORKING_MEMORY_MIN + WORKING_MEMORY_FACTOR * size, WORKING_MEMORY_MAX);
    return hfl_round_up(size + borrowed, HFL_ALIGNMENT);
}

size_t hfl_fields_split_memory(size_t size) {
    return description_capacity(size) + extras_capacity(size) +
           (streams_capacity(size) + PLAIN_STREAMS) * sizeof(hfl_stream) + working_memory(size);
}

static size_t back_to_line_end(const uint8_t *bytes, size_t size) {
    for (size_t end = size; end > size - hfl_min(size / 2, LINE_SIZE_MAX); end--) {
        if (bytes[end - 1] == '\n') {
            return end;
        }
    }
    return size;
}

static void write_plain(hfl_split *into, const uint8_t *start, const uint8_t *end) {
    while (start < end) {
        const size_t size = hfl_min((size_t)(end - start), HFL_TABLE_SIZE_MAX);
        hfl_write_varint(&into->header.fields, size);
        hfl_write_varint(&into->header.fields, 0);
        into->streams[into->count++] = (hfl_stream){.bytes = start, .size = size};
        start += size;
    }
}

static void write_table(hfl_table_writer *table, const hfl_records *records, size_t size) {
    const size_t context_size = table->text.habit->context_size;
    table->left = hfl_allowance_of(size);
    hfl_write_varint(hfl_description(table), size);
    hfl_write_varint(hfl_description(table), records->count);
    hfl_write_byte(hfl_description(table), table->end_byte);
    /* The values of a log are single words, which have no templates. */
    hfl_write_templates(table, records, context_size,
                        context_size == HFL_BY_WORD ? hfl_without(HFL_ANY_COLUMN, HFL_COLUMN_TEMPLATES)
                                                    : HFL_ANY_COLUMN);
    table->failed |= hfl_sections_overflowed(&table->into->header) ||
                     hfl_writer_room(hfl_description(table)) < PLAIN_DESCRIPTION;
}

/* Takes one table of the marked text from `start`, and returns where it ends. It is written, after any plain
 * text before it, unless its records have little in common. A failure leaves no trace, and gives `start`. */
static size_t try_table(segment_writer *segment, hfl_table_writer table, size_t start, size_t limit) {
    const hfl_split before = *table.into;
    const hfl_writer scratch = *before.scratch;
    hfl_records records;
    const size_t end = hfl_split_table(&table, &records, start, limit);
    const bool is_regular = !table.failed && records.skeleton_size <= (end - start) / SKELETON_SHARE;
    if (is_regular) {
        write_plain(table.into, segment->unwritten, table.text.bytes + start);
        write_table(&table, &records, end - start);
    }
    before.scratch->at = scratch.at;
    if (is_regular && !table.failed) {
        segment->unwritten = table.text.bytes + end;
        segment->entry_extras += table.entry_extras;
        return end;
    }
    *table.into = before;
    *before.scratch = scratch;
    segment->table_size_max = table.failed ? (limit - start) / 2 : segment->table_size_max;
    return table.failed ? start : end;
}

static bool has_room_for_table(const segment_writer *segment, size_t size) {
    return hfl_min(size, segment->table_size_max) >= TABLE_SIZE_MIN;
}

static void write_tables(segment_writer *segment, const uint8_t *bytes, size_t size, const hfl_habit *habit) {
    hfl_writer *scratch = segment->blank.into->scratch;
    uint8_t *borrowed = scratch->at;
    for (size_t done = 0; done < size && has_room_for_table(segment, size - done);) {
        hfl_table_writer table = segment->blank;
        const uint8_t *text = bytes + done;
        const size_t marked = hfl_mark_text(
            &table, text, back_to_line_end(text, hfl_min(size - done, HFL_TABLE_SIZE_MAX)), habit);
        const bool is_noise = marked < hfl_min(size - done, NOISE_SIZE) / 2;
        for (size_t at = 0; !is_noise && has_room_for_table(segment, marked - at);) {
            const size_t most = hfl_min(marked - at, segment->table_size_max);
            at = try_table(segment, table, at, at + back_to_line_end(text + at, most));
        }
        scratch->at = borrowed;
        done += table.failed ? size : is_noise ? NOISE_SIZE : marked;
    }
}

/* As a varint of its greatest length, so that it can be filled in afterwards. */
static void fill_in_size(uint8_t *varint, size_t size) {
    for (unsigned i = 0; i < HFL_VARINT_BYTES_MAX; i++) {
        varint[i] = (uint8_t)((size >> 7 * i & 0x7F) | (i + 1 < HFL_VARINT_BYTES_MAX ? 0x80 : 0));
    }
}

bool hfl_fields_split(hfl_split *into, const hfl_stream *stream, size_t *entry_extras) {
    const size_t streams_max = streams_capacity(stream->size);
    if (!hfl_split_open(into, description_capacity(stream->size), extras_capacity(stream->size),
                        streams_max + PLAIN_STREAMS)) {
        return false;
    }
    /* Any room beyond what was asked for is left alone, so that where memory runs out depends on the text
     * alone. */
    uint8_t *front = into->scratch->at;
    into->scratch->at =
        into->scratch->end - hfl_min(working_memory(stream->size), hfl_writer_room(into->scratch));
    uint8_t *sizes = hfl_write_space(&into->header.fields, 2 * (size_t)HFL_VARINT_BYTES_MAX);
    const hfl_sections_writer start = into->header;
    segment_writer segment = {
        .blank = {.into = into, .streams_max = streams_max, .stream_size_max = stream->size},
        .unwritten = stream->bytes,
        .table_size_max = HFL_TABLE_SIZE_MAX};
    const size_t end = stream->size - hfl_min(stream->size, HFL_SPLIT_MARGIN);
    for (size_t at = 0, size = 0; has_room_for_table(&segment, end - at); at += size) {
        const hfl_habit *habit = NULL;
        size = back_to_line_end(stream->bytes + at, hfl_find_habit(stream->bytes + at, end - at, &habit));
        if (habit != NULL) {
            write_tables(&segment, stream->bytes + at, size, habit);
        }
    }
    write_plain(into, segment.unwritten, stream->bytes + stream->size);
    fill_in_size(sizes, (size_t)(into->header.bulk.at - start.bulk.at));
    fill_in_size(sizes + HFL_VARINT_BYTES_MAX, (size_t)(into->header.fields.at - start.fields.at));
    into->scratch->at = front;
    *entry_extras = segment.entry_extras;
    return true;
}
