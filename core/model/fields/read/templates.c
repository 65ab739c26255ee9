/* Joining the constant text of templates with the values of their columns. */
#include "model/fields/read/integers.h"

enum {
    /* A batch of joined values ends once it has this many bytes. */
    JOINED_SIZE = 1024,
    LIST_SIZE = 256
};

/* Constant text and the slot after it. The last piece of a template has no column. */
typedef struct {
    hfl_slice text;
    hfl_column *column;
} piece;

typedef struct {
    hfl_id_reader ids;
    const piece **templates;
    size_t left; /* records whose ids are not fetched yet */
    size_t next;
    size_t fetched;
    uint64_t batch[HFL_BATCH];
} record_reader;

typedef struct {
    hfl_column column;
    record_reader records;
    uint8_t *joined;
    size_t longest;
} template_column;

_Static_assert(sizeof(template_column) + JOINED_SIZE <= HFL_COLUMN_SIZE_MAX, "the memory is known");
_Static_assert(sizeof(piece) + sizeof(piece *) <= HFL_PIECE_WEIGHT, "a piece may be a whole template");

/* Returns the number of templates. */
static size_t link_pieces(const hfl_table_reader *table, record_reader *records, piece *pieces, size_t count,
                          hfl_slice text, const uint8_t *links, hfl_column *const *columns) {
    size_t templates = 0;
    const piece *first = pieces;
    for (piece *at = pieces; at < pieces + count; at++, links++) {
        at->column = columns[*links];
        if (!hfl_cut_text(table, &text, &at->text) || (at->column == NULL && *links != HFL_TEMPLATE_END)) {
            return 0;
        }
        if (at->column == NULL) {
            records->templates[templates++] = first;
            first = at + 1;
        }
    }
    return first == pieces + count && text.size == 0 ? templates : 0;
}

static bool open_columns(hfl_table_reader *table, hfl_column **columns) {
    const size_t count = hfl_read_byte(table->description);
    for (size_t i = 0; i < count; i++) {
        columns[i] = hfl_open_column(table, hfl_read_varint(table->description));
        if (columns[i] == NULL) {
            return false;
        }
    }
    return true;
}

static bool open_records(hfl_table_reader *table, record_reader *records, size_t count) {
    const size_t piece_count = hfl_read_varint(table->description);
    const size_t text_size = hfl_read_varint(table->description);
    piece *pieces = hfl_take_weighed(table, piece_count, HFL_PIECE_WEIGHT);
    const uint8_t *links = pieces != NULL ? hfl_take_stream(table, piece_count) : NULL;
    const uint8_t *text = links != NULL ? hfl_take_stream(table, text_size) : NULL;
    hfl_column *columns[HFL_TEMPLATE_END + 1] = {NULL};
    if (text == NULL || !hfl_open_ids(table, &records->ids, count, 0) || !open_columns(table, columns)) {
        return false;
    }
    records->templates = (const piece **)(void *)(pieces + piece_count);
    records->left = count;
    records->next = records->fetched = 0;
    const hfl_slice whole = {hfl_offset_in(table, text), (uint32_t)text_size};
    records->ids.limit = link_pieces(table, records, pieces, piece_count, whole, links, columns);
    return records->ids.limit != 0;
}

/* Slices are listed first and copied later. In one loop, each would wait for the copy of the one before. */
typedef struct {
    uint8_t *at;
    size_t room;
    uint64_t copied;
    hfl_slice list[LIST_SIZE];
} output;

static void start_output(output *out, uint8_t *at, size_t room) {
    out->at = at;
    out->room = room;
    out->copied = 0;
}

/* Copies the list up to `end`, which brings the output to `size` bytes. Near the end of the room, where there
 * is no margin, the copies are exact. */
static bool copy_list(const hfl_table_reader *table, output *out, const hfl_slice *end, uint64_t size) {
    if (size > out->room) {
        return false;
    }
    size_t place = (size_t)size;
    const hfl_slice *exact = end;
    while (exact > out->list && place + HFL_TEXT_MARGIN > out->room) {
        place -= (--exact)->size;
    }
    table->from->blocks->kernels->fields.join_slices(out->at + out->copied, table->memory.base, out->list,
                                                     (size_t)(exact - out->list));
    for (; exact < end; place += exact++->size) {
        memcpy(out->at + place, table->memory.base + exact->at, exact->size);
    }
    out->copied = size;
    return true;
}

HFL_INLINE const piece *next_template(record_reader *records) {
    if (HFL_UNLIKELY(records->next == records->fetched)) {
        records->next = 0;
        records->fetched = hfl_min(records->left, HFL_BATCH);
        records->left -= records->fetched;
        if (!hfl_next_ids(&records->ids, records->batch, records->fetched)) {
            return NULL;
        }
    }
    return records->templates[records->batch[records->next++]];
}

/* As one word, which compilers then keep out of the vector registers. */
HFL_INLINE hfl_slice *list_slice(hfl_slice *next, uint64_t *size, const hfl_slice *slice) {
    uint64_t word;
    memcpy(&word, slice, sizeof word);
    memcpy(next, &word, sizeof word);
    *size += (uint32_t)(word >> (HFL_LITTLE_ENDIAN ? 32 : 0));
    return next + 1;
}

/* Lists the slices of the next record from `next` on, and adds up their `size`. Returns where they end, or
 * NULL. */
HFL_INLINE hfl_slice *list_record(const hfl_table_reader *table, record_reader *records, output *out,
                                  hfl_slice *next, uint64_t *size) {
    const piece *part = next_template(records);
    if (part == NULL) {
        return NULL;
    }
    for (;; part++) {
        hfl_column *column = part->column;
        if (part->text.size != 0) {
            next = list_slice(next, size, &part->text);
        }
        /* A refill overwrites values that may be in the list. */
        if (HFL_UNLIKELY(next >= out->list + LIST_SIZE - 1 ||
                         (column != NULL && column->next == column->end))) {
            if (!copy_list(table, out, next, *size) || (column != NULL && !hfl_has_value(table, column))) {
                return NULL;
            }
            next = out->list;
        }
        if (column == NULL) {
            return next;
        }
        next = list_slice(next, size, column->next++);
    }
}

static size_t join_batch(const hfl_table_reader *table, hfl_column *column, size_t count) {
    template_column *templates = (template_column *)column;
    output out;
    start_output(&out, templates->joined, JOINED_SIZE + templates->longest + HFL_TEXT_MARGIN);
    const uint32_t offset = hfl_offset_in(table, templates->joined);
    hfl_slice *next = out.list;
    uint64_t size = 0;
    size_t made = 0;
    for (; made < count && size <= JOINED_SIZE; made++) {
        const uint64_t start = size;
        next = list_record(table, &templates->records, &out, next, &size);
        if (next == NULL || size - start > templates->longest) {
            return 0;
        }
        column->batch[made] = (hfl_slice){offset + (uint32_t)start, (uint32_t)(size - start)};
    }
    return copy_list(table, &out, next, size) ? made : 0;
}

hfl_column *hfl_open_templates(hfl_table_reader *table, size_t count) {
    template_column *templates = hfl_arena_take(&table->memory, sizeof *templates);
    templates->column.make_batch = join_batch;
    templates->longest = hfl_read_varint(table->description);
    if (!hfl_spend(&table->left.weight, templates->longest)) {
        return NULL;
    }
    templates->joined = hfl_arena_take(&table->memory, JOINED_SIZE + templates->longest + HFL_TEXT_MARGIN);
    return open_records(table, &templates->records, count) ? &templates->column : NULL;
}

bool hfl_read_records(hfl_table_reader *table, size_t count, uint8_t *content, size_t size) {
    record_reader *records = hfl_arena_take(&table->memory, sizeof *records);
    output out;
    start_output(&out, content, size);
    hfl_slice *next = open_records(table, records, count) ? out.list : NULL;
    uint64_t listed = 0;
    for (size_t i = 0; i < count && next != NULL; i++) {
        next = list_record(table, records, &out, next, &listed);
    }
    return next != NULL && listed == size && copy_list(table, &out, next, listed);
}
