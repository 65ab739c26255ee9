#include "model/fields/write/marking.h"

enum {
    /* Control characters that text seldom has. One that a table lacks ends its values. */
    END_BYTE_FIRST = 0x1C,
    END_BYTE_LAST = 0x1F
};

static hfl_byte_set set_of(const char *members) {
    hfl_byte_set set = {{0}};
    for (; *members != '\0'; members++) {
        set.columns[*members % 16] |= (uint8_t)(1 << *members / 16);
    }
    return set;
}

static hfl_byte_set set_of_word_ends(void) {
    hfl_byte_set set = set_of("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
    for (size_t i = 0; i < sizeof set.columns; i++) {
        set.columns[i] ^= UINT8_MAX;
    }
    return set;
}

/* Of a run of spaces only the first separates. The others belong to the next value, and align it. */
static void pass_over_padding(uint8_t *stops, const uint8_t *closers, size_t size) {
    uint64_t before = 0;
    for (size_t i = 0; i < size; i += sizeof before) {
        const uint64_t spaces = hfl_load_le64(stops + i);
        hfl_store_le64(stops + i, (spaces & ~(spaces << 1 | before >> 63)) | hfl_load_le64(closers + i));
        before = spaces;
    }
}

/* Returns how many bytes from the start lack the end byte that it chooses. */
static size_t choose_end_byte(uint8_t *end_byte, const uint8_t *bytes, size_t size) {
    size_t longest = 0;
    for (unsigned byte = END_BYTE_LAST; byte >= END_BYTE_FIRST && longest < size; byte--) {
        const uint8_t *found = memchr(bytes, (int)byte, size);
        const size_t lacking = found != NULL ? (size_t)(found - bytes) : size;
        if (lacking > longest) {
            longest = lacking;
            *end_byte = (uint8_t)byte;
        }
    }
    return longest;
}

size_t hfl_mark_text(hfl_table_writer *table, const uint8_t *bytes, size_t size, const hfl_habit *habit) {
    size = choose_end_byte(&table->end_byte, bytes, size);
    const hfl_byte_set sets[HFL_BYTE_SETS] = {set_of(habit->stops), set_of(habit->closers),
                                              set_of("0123456789"), set_of_word_ends()};
    const size_t whole = size - size % HFL_MARKS_UNIT;
    /* A search for a mark may load a word from just past the text. */
    uint8_t last[3 * HFL_MARKS_UNIT] = {0};
    memcpy(last, bytes + whole, size - whole);
    uint8_t *marks[HFL_BYTE_SETS];
    uint8_t *last_marks[HFL_BYTE_SETS];
    for (size_t set = 0; set < HFL_BYTE_SETS; set++) {
        marks[set] = hfl_borrow(table, (whole + sizeof last) / 8);
        if (marks[set] == NULL) {
            return 0;
        }
        last_marks[set] = marks[set] + whole / 8;
    }
    table->into->kernels->fields.mark_bytes(marks, bytes, whole, sets);
    table->into->kernels->fields.mark_bytes(last_marks, last, sizeof last, sets);
    if (habit->separator == ' ') {
        pass_over_padding(marks[0], marks[1], (whole + sizeof last) / 8);
    }
    table->text = (hfl_marked_text){bytes, habit, marks[0], marks[1], marks[2], marks[3]};
    return size;
}
