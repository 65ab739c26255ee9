/* The fields transform on its own: its streams stay as they are, and its memory ends at a guard page. */
#ifndef TESTS_SUPPORT_FIELDS_PARTS_H
#define TESTS_SUPPORT_FIELDS_PARTS_H

#include "model/fields/fields.h"

enum {
    PARTS_CONTENT_MAX = 5 << 20,
    SCARCITY_MAX = 64
};

/* The streams lie in the bulk after the header's own bytes, so they may be damaged like any other. */
typedef struct {
    uint8_t *fields;
    size_t fields_size;
    uint8_t *bulk;
    size_t bulk_size;
} fields_parts;

/* The parts hold until the next call with the same `slot`, which is 0 or 1. Each step of `scarcity` takes
 * away some of the memory that the transform asks for. False if it refuses.
 */
bool split_fields(fields_parts *parts, unsigned slot, const hfl_kernels *kernels, const uint8_t *content,
                  size_t size, size_t scarcity);

hfl_status read_fields(const fields_parts *parts, const hfl_kernels *kernels, uint8_t *content, size_t size);

bool same_parts(const fields_parts *a, const fields_parts *b);

#endif
