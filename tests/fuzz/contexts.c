#include "fuzz/contexts.h"

#include <stdio.h>
#include <stdlib.h>

#include "support/guarded.h"

#ifdef HFL_SANITIZED
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
#endif

const char *kernel_set(size_t set) {
    const char *name;
    for (size_t i = 0; (name = hfl_kernel_name(i)) != NULL; i++) {
        if (hfl_kernel_resolve(name, NULL) == HFL_OK && set-- == 0) {
            break;
        }
    }
    return name;
}

size_t fastest_set(void) {
    size_t set = 0;
    while (kernel_set(set + 1) != NULL) {
        set++;
    }
    return set;
}

static const char *choose_filter(fuzz_input *input) {
    static const char *const filters[] = {"none",   "pairs",  "sparse", "planes2", "planes4", "planes8",
                                          "float2", "float4", "float8", "delta8",  "delta16", "delta32"};
    static char with_channels[16];
    const size_t choice = choose_below(input, 2 * COUNT_OF(filters));
    const size_t channels = 1 + choose_below(input, 32);
    const char *filter = choice < COUNT_OF(filters) ? filters[choice] : "auto";
    if (strstr(filter, "delta") == NULL) {
        return filter;
    }
    (void)snprintf(with_channels, sizeof with_channels, "%s:%zu", filter, channels);
    return with_channels;
}

hfl_options choose_options(fuzz_input *input) {
    hfl_options options = HFL_OPTIONS_INIT;
    const int level = 1 + (int)choose_below(input, 2 * HFL_LEVEL_MAX);
    options.level = level <= HFL_LEVEL_MAX ? level : 1;
    options.filter = choose_filter(input);
    options.threads = choose_one_in(input, 8) ? 3 : 1;
    return options;
}

/* With another byte each time. */
static void *scribble(void *memory, size_t size) {
    static uint8_t filling;
    return memset(memory, filling++, size);
}

/* ---- Recycled memory ---- */

typedef struct {
    uint8_t *bytes;
    size_t capacity;
    size_t lent; /* 0 while it is free */
} slab;

static slab slabs[16];

static void *lend(void *opaque, size_t size) {
    slab *spare = opaque;
    while (spare->lent != 0) {
        REQUIRE(++spare < slabs + COUNT_OF(slabs));
    }
    if (spare->capacity < size) {
        free(spare->bytes);
        *spare = (slab){malloc(size), size, 0};
        REQUIRE(spare->bytes != NULL);
    }
    ASAN_UNPOISON_MEMORY_REGION(spare->bytes, size);
    spare->lent = size;
    /* What the reference left behind is just what another set needs, and would hide a read of stale scratch.
     * This much covers a decoder. */
    return scribble(spare->bytes, hfl_min(size, 4 << 20));
}

static void take_back(void *opaque, void *memory) {
    slab *owner = opaque;
    while (owner->bytes != memory) {
        REQUIRE(++owner < slabs + COUNT_OF(slabs));
    }
    REQUIRE(owner->lent != 0);
    ASAN_POISON_MEMORY_REGION(memory, owner->lent);
    owner->lent = 0;
}

static hfl_options for_set(hfl_options options, size_t set) {
    static const hfl_allocator recycler = {lend, take_back, slabs};
    options.allocator = &recycler;
    options.kernel = kernel_set(set);
    options.threads = set == 0 ? 1 : options.threads;
    return options;
}

hfl_encoder *create_encoder(hfl_options options, size_t set) {
    hfl_encoder *encoder;
    options = for_set(options, set);
    REQUIRE(hfl_encoder_create(&encoder, &options) == HFL_OK);
    return encoder;
}

hfl_decoder *create_decoder(hfl_options options, size_t set) {
    hfl_decoder *decoder;
    options = for_set(options, set);
    REQUIRE(hfl_decoder_create(&decoder, &options) == HFL_OK);
    return decoder;
}

/* ---- Fenced buffers ---- */

static uint8_t *place(guarded_region *region, size_t size) {
    const size_t red_zone = 256;
    REQUIRE(size <= FENCED_SIZE_MAX);
    if (region->start == NULL) {
        *region = guarded_map(FENCED_SIZE_MAX + red_zone);
    }
    uint8_t *buffer = guarded_place(*region, size, GUARD_AFTER);
    ASAN_POISON_MEMORY_REGION(buffer - red_zone, red_zone);
    ASAN_UNPOISON_MEMORY_REGION(buffer, size);
    return buffer;
}

const uint8_t *fenced_input(const uint8_t *bytes, size_t size) {
    static guarded_region region;
    return memcpy(place(&region, size), bytes, size);
}

uint8_t *fenced_output(size_t size) {
    static guarded_region region;
    return scribble(place(&region, size), size);
}
