/* Which column each slot of each skeleton belongs to. */
#ifndef HFL_MODEL_FIELDS_WRITE_LINKS_H
#define HFL_MODEL_FIELDS_WRITE_LINKS_H

#include "model/fields/write/records.h"

typedef struct {
    /* For each piece of each skeleton: the column of the slot after it, or HFL_TEMPLATE_END. */
    uint8_t *links;
    uint32_t *sizes;       /* of those pieces */
    uint32_t *first_piece; /* of each skeleton, and then the number of pieces */
    size_t column_count;
    uint32_t value_counts[HFL_TEMPLATE_END];
} hfl_links;

/* In borrowed memory; NULL on failure. It makes at most `most` columns, which is 1 to HFL_TEMPLATE_END. */
hfl_links *hfl_link_slots(hfl_table_writer *table, const hfl_records *records, size_t context_size,
                          size_t most);

#endif
