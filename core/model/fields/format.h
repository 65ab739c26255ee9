/* What the writer and the reader of fields share: the constants and limits of docs/format.md. */
#ifndef HFL_MODEL_FIELDS_FORMAT_H
#define HFL_MODEL_FIELDS_FORMAT_H

#include "base/compiler.h"
#include "base/cursor.h"
#include "kernels/fields.h"

typedef enum {
    HFL_COLUMN_TEXT,
    HFL_COLUMN_FIXED,
    HFL_COLUMN_NUMBERS,
    HFL_COLUMN_DICTIONARY,
    HFL_COLUMN_MIXED,
    HFL_COLUMN_TEMPLATES,
    HFL_COLUMN_KINDS
} hfl_column_kind;

enum {
    HFL_TABLE_SIZE_MAX = 4 << 20,
    HFL_COLUMN_DEPTH_MAX = 8,
    /* Among the links of templates, which are otherwise the numbers of columns. */
    HFL_TEMPLATE_END = 255,
    /* Beside the precision of integers: each is a difference from the one before, and not from the base. */
    HFL_SUMMED_FLAG = 8,
    /* An id is coded as this if it is the next new one, then by its distance up to a reach, then as itself.
     */
    HFL_NEW_ID = 0
};

/* A table has an allowance of columns and one of weight, both set by its size. They bound the time and the
 * memory that a forged table can take. A byte of a stream or of a buffer weighs 1. */
enum {
    HFL_ENTRY_WEIGHT = 8,
    HFL_PIECE_WEIGHT = 24,
    HFL_PATTERN_WEIGHT = 64
};

typedef struct {
    size_t columns;
    size_t weight;
} hfl_allowance;

static inline hfl_allowance hfl_allowance_of(size_t table_size) {
    return (hfl_allowance){hfl_min(16 + table_size / 256, 512), hfl_min(1024 + 3 * table_size, 6 << 20)};
}

/* False, with nothing spent, if less is left. */
static inline bool hfl_spend(size_t *left, uint64_t amount) {
    const bool enough = amount <= *left;
    *left -= enough ? (size_t)amount : 0;
    return enough;
}

/* Moves of a fixed size, which read and write up to HFL_TEXT_MARGIN bytes too far. */
HFL_INLINE void hfl_copy_text(uint8_t *dst, const uint8_t *src, size_t size) {
    memcpy(dst, src, 16);
    for (size_t done = 16; done < size; done += 32) {
        memcpy(dst + done, src + done, 32);
    }
}

#endif
