/* Buffers that touch an inaccessible page, so that a stray read or write faults in any build. */
#ifndef TESTS_SUPPORT_GUARDED_H
#define TESTS_SUPPORT_GUARDED_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    GUARD_BEFORE,
    GUARD_AFTER
} guard_side;

/* Memory between two guard pages. Map it once and place one buffer after another in it. */
typedef struct {
    uint8_t *start;
    size_t size;
} guarded_region;

/* Aborts when memory runs out. */
guarded_region guarded_map(size_t capacity);
void guarded_unmap(guarded_region region);

/* `size` bytes that touch the guard page on that side. */
uint8_t *guarded_place(guarded_region region, size_t size, guard_side side);
uint8_t *guarded_copy(guarded_region region, const void *bytes, size_t size, guard_side side);

#endif
