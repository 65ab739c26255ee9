#define _DEFAULT_SOURCE
#include "support/guarded.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/bytes.h"

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

guarded_region guarded_map(size_t capacity) {
    const size_t size = hfl_round_up(capacity + 1, page_size());
    uint8_t *pages = mmap(NULL, size + 2 * page_size(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if ((intptr_t)pages == -1 || mprotect(pages + page_size(), size, PROT_READ | PROT_WRITE) != 0) {
        abort();
    }
    return (guarded_region){pages + page_size(), size};
}

void guarded_unmap(guarded_region region) {
    munmap(region.start - page_size(), region.size + 2 * page_size());
}

uint8_t *guarded_place(guarded_region region, size_t size, guard_side side) {
    if (size > region.size) {
        abort();
    }
    return side == GUARD_BEFORE ? region.start : region.start + region.size - size;
}

uint8_t *guarded_copy(guarded_region region, const void *bytes, size_t size, guard_side side) {
    return memcpy(guarded_place(region, size, side), bytes, size);
}
