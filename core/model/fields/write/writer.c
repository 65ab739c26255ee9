#include "model/fields/write/writer.h"

void *hfl_borrow(hfl_table_writer *table, size_t size) {
    hfl_writer *scratch = table->into->scratch;
    /* The end of the scratch is aligned. */
    const size_t gap = hfl_writer_room(scratch) % HFL_ALIGNMENT;
    table->failed |= gap + size + HFL_TEXT_MARGIN > hfl_writer_room(scratch);
    return table->failed ? NULL : hfl_write_space(scratch, gap + size + HFL_TEXT_MARGIN) + gap;
}

uint8_t *hfl_add_stream(hfl_table_writer *table, size_t size) {
    hfl_split *into = table->into;
    uint8_t *bytes = hfl_take(into->scratch, size + HFL_TEXT_MARGIN);
    hfl_weigh(table, size);
    table->failed |= bytes == NULL || into->count >= table->streams_max || size > table->stream_size_max;
    if (table->failed) {
        return NULL;
    }
    into->streams[into->count++] = (hfl_stream){.bytes = bytes, .size = size};
    return bytes;
}
