#define _DEFAULT_SOURCE
#include "support/guarded.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/bytes.h"

/* `map` gives `size` accessible bytes with a page on either side, or NULL. */
#if defined(_WIN32)
#include <windows.h>

static size_t page_size(void) {
    return 4096;
}

static uint8_t *map(size_t size) {
    uint8_t *pages = VirtualAlloc(NULL, size + 2 * page_size(), MEM_RESERVE, PAGE_NOACCESS);
    return pages != NULL ? VirtualAlloc(pages + page_size(), size, MEM_COMMIT, PAGE_READWRITE) : NULL;
}

void guarded_unmap(guarded_region region) {
    VirtualFree(region.start - page_size(), 0, MEM_RELEASE);
}
#elif defined(__wasi__) /* WebAssembly cannot protect a page. */
static size_t page_size(void) {
    return 1;
}

static uint8_t *map(size_t size) {
    return malloc(size);
}

void guarded_unmap(guarded_region region) {
    free(region.start);
}
#else
#include <sys/mman.h>
#include <unistd.h>

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

static uint8_t *map(size_t size) {
    uint8_t *pages = mmap(NULL, size + 2 * page_size(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    const bool mapped =
        (intptr_t)pages != -1 && mprotect(pages + page_size(), size, PROT_READ | PROT_WRITE) == 0;
    return mapped ? pages + page_size() : NULL;
}

void guarded_unmap(guarded_region region) {
    munmap(region.start - page_size(), region.size + 2 * page_size());
}
#endif

guarded_region guarded_map(size_t capacity) {
    const size_t size = hfl_round_up(capacity + 1, page_size());
    uint8_t *start = map(size);
    if (start == NULL) {
        abort();
    }
    return (guarded_region){start, size};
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
