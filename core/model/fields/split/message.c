/* Free text, such as the messages of a log. Each word with a digit in it is a value, and so are words that a
 * decimal point, a date or a time joins. */
#include "model/fields/split/habits.h"

enum {
    /* The digits of ":05:38" or "-12-19", and none after them. */
    DATE_MASK = 0x7F,
    DATE_DIGITS = 0x36,
    /* Words are joined within this many bytes, which one load of marks covers with room to look ahead. */
    JOINED_SIZE_MAX = 40
};

/* Bit 0 of `digits` is for the character at `joint`. */
HFL_INLINE bool continues_date(const uint8_t *joint, uint64_t digits) {
    return (digits & DATE_MASK) == DATE_DIGITS && joint[3] == *joint &&
           (*joint == ':' || *joint == '-' || *joint == '/');
}

/* The end of the value whose first digit is at `start`. */
HFL_INLINE size_t end_of_value(const hfl_marked_text *text, size_t start, size_t limit) {
    const uint64_t digits = hfl_marks_from(text->digits, start);
    uint64_t ends = hfl_marks_from(text->word_ends, start) | (uint64_t)1 << JOINED_SIZE_MAX;
    const uint64_t between_digits = digits << 1 & digits >> 1;
    for (bool in_date = false;; ends &= ends - 1) {
        const unsigned end = (unsigned)__builtin_ctzll(ends);
        if (end == JOINED_SIZE_MAX || start + end >= limit) {
            return hfl_next_mark(text->word_ends, hfl_min(start + end, limit), limit);
        }
        const uint8_t *joint = text->bytes + start + end;
        if ((between_digits >> end & 1) == 0) {
            return start + end;
        }
        if (*joint == '.' || (in_date && *joint == ',' && (digits >> end & 8) != 0)) {
            in_date = false;
        } else if (continues_date(joint, digits >> end) && end + 3 < JOINED_SIZE_MAX) {
            in_date = true;
            ends &= ends - 1;
        } else if (!in_date || *joint != ' ' || !continues_date(joint + 3, digits >> (end + 3))) {
            return start + end;
        }
    }
}

HFL_INLINE bool ends_word(const hfl_marked_text *text, size_t at) {
    return (text->word_ends[at / 8] >> at % 8 & 1) != 0;
}

size_t hfl_split_message(const hfl_marked_text *text, hfl_record *record, size_t at, size_t limit) {
    hfl_record found = *record;
    hfl_mark_walk walk = hfl_walk_from(text->digits, at, limit);
    for (bool has_room = true; has_room;) {
        size_t start = hfl_walk_on(&walk);
        if (start == limit) {
            break;
        }
        const size_t end = end_of_value(text, start, limit);
        while (start > at && !ends_word(text, start - 1)) {
            start--;
        }
        /* A hyphen is a minus unless a word comes right before it. */
        if (start > at && text->bytes[start - 1] == '-') {
            start -= start == at + 1 ? found.count == 0 : ends_word(text, start - 2);
        }
        has_room = hfl_add_value(&found, start, end);
        at = end;
        hfl_walk_past(&walk, end);
    }
    *record = found;
    return limit;
}

size_t hfl_split_line_of_log(const hfl_marked_text *text, hfl_record *record, size_t at, size_t limit) {
    return hfl_split_message(text, record, at, hfl_min(hfl_next_mark(text->stops, at, limit) + 1, limit));
}
