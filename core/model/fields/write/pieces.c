/* The pieces of the templates: their text and their links. */
#include "model/fields/write/slots.h"

enum {
    /* Longer text would often take a value past the size of one copy. */
    SEPARATOR_SIZE_MAX = 4,
    /* A column of this many values is taken for numbers if so many samples of it end with a digit. */
    ABSORBING_COUNT_MIN = 512,
    NUMBER_SAMPLES = 16
};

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

/* Text would have to store a separator for each value. */
static bool can_absorb(const hfl_table_writer *table, const hfl_slot_column *column) {
    size_t numbers = 0;
    for (size_t i = 0; i < NUMBER_SAMPLES && column->count >= ABSORBING_COUNT_MIN; i++) {
        const hfl_slice value = column->values[hfl_scale(i, column->count, NUMBER_SAMPLES)];
        const bool is_short = value.size + SEPARATOR_SIZE_MAX <= HFL_PATTERN_SIZE_MAX;
        numbers +=
            value.size == 0 || (is_short && hfl_is_digit(table->text.bytes[value.at + value.size - 1]));
    }
    return column->repeats || numbers == NUMBER_SAMPLES;
}

static size_t piece_size(const hfl_table_writer *table, const uint8_t *piece, const uint8_t *end) {
    return (size_t)((const uint8_t *)memchr(piece, table->end_byte, (size_t)(end - piece)) - piece);
}

/* A separator that follows every value of a column moves into those values. In a pattern or an entry it costs
 * next to nothing, and the decoder saves a copy for each. Returns the new end of the text. */
static uint8_t *absorb_separators(const hfl_table_writer *table, hfl_slot_column *columns, size_t count,
                                  uint8_t *text, const uint8_t *end, const uint8_t *links) {
    /* By the numbers of the columns: the least size of the text after a slot, and how much is absorbed. */
    size_t shortest[HFL_TEMPLATE_END + 1];
    uint8_t absorbed[HFL_TEMPLATE_END + 1] = {0};
    memset(shortest, UINT8_MAX, sizeof shortest);
    const uint8_t *link = links;
    for (const uint8_t *piece = text + piece_size(table, text, end) + 1; piece < end; link++) {
        const size_t size = piece_size(table, piece, end);
        shortest[*link] = hfl_min(shortest[*link], size);
        piece += size + 1;
    }
    for (const hfl_slot_column *column = columns; column < columns + count; column++) {
        if (column->fate == HFL_SLOT_KEPT && shortest[column->number] <= SEPARATOR_SIZE_MAX &&
            can_absorb(table, column)) {
            const uint32_t size = absorbed[column->number] = (uint8_t)shortest[column->number];
            for (size_t i = 0; i < column->count; i++) {
                column->values[i].size += size;
            }
        }
    }
    uint8_t *kept = text;
    for (const uint8_t *piece = text; piece < end; links++) {
        const size_t size = piece_size(table, piece, end) + 1;
        memmove(kept, piece, size);
        kept += size;
        piece += size + absorbed[*links];
    }
    return kept;
}

static void add_copy(hfl_table_writer *table, const uint8_t *start, const uint8_t *end) {
    hfl_write_varint(hfl_description(table), (size_t)(end - start));
    uint8_t *stream = hfl_add_stream(table, (size_t)(end - start));
    if (stream != NULL) {
        memcpy(stream, start, (size_t)(end - start));
    }
}

void hfl_write_pieces(hfl_table_writer *table, const hfl_records *records, const hfl_links *links,
                      hfl_slot_column *columns) {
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
    if (!table->failed) {
        text.at = absorb_separators(table, columns, links->column_count, text_bytes, text.at, link_bytes);
    }
    hfl_weigh(table, (size_t)(kept_links.at - link_bytes) * HFL_PIECE_WEIGHT);
    add_copy(table, link_bytes, kept_links.at);
    add_copy(table, text_bytes, text.at);
    table->into->scratch->at = borrowed;
}
