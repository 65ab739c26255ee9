#include "fuzz/contexts.h"

#include <stdlib.h>

#include "model/values/names.h"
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

const hfl_kernels *kernels_of(size_t set) {
    const hfl_kernels *kernels;
    REQUIRE(hfl_kernels_select(kernel_set(set), &kernels) == HFL_OK);
    return kernels;
}

size_t fastest_set(void) {
    size_t set = 0;
    while (kernel_set(set + 1) != NULL) {
        set++;
    }
    return set;
}

static void keep_if_valid(hfl_shape *filter, hfl_shape *changed) {
    *filter = *changed = hfl_shape_is_valid(changed) ? *changed : *filter;
}

/* Each step is kept if it goes with those before it. */
hfl_shape choose_values(fuzz_input *input) {
    static const unsigned widths[] = {1, 2, 3, 4, 8};
    const unsigned width = widths[choose_below(input, COUNT_OF(widths))];
    const unsigned channels = 1 + (unsigned)choose_size(input, 8) % (HFL_STRIDE_MAX / width);
    hfl_shape filter = hfl_deltas(width, channels, (unsigned)choose_below(input, HFL_ORDER_MAX + 1));
    filter.row = choose_one_in(input, 3) ? (unsigned)choose_size(input, 19) : 0;
    filter.big_endian = choose_one_in(input, 3) && width > 1;
    hfl_shape changed = filter;
    changed.decimal = choose_one_in(input, 3);
    changed.digits = changed.decimal * (unsigned)choose_below(input, hfl_decimal_digits_max(width) + 1);
    keep_if_valid(&filter, &changed);
    changed.colour = choose_one_in(input, 2);
    keep_if_valid(&filter, &changed);
    changed.rotated = choose_one_in(input, 2);
    keep_if_valid(&filter, &changed);
    changed.layout = (hfl_layout)choose_below(input, HFL_LAYOUT_MIXED + 1);
    keep_if_valid(&filter, &changed);
    return filter;
}

static const char *choose_filter(fuzz_input *input) {
    static const char *const names[] = {"none",    "pairs",   "sparse",       "sequence",
                                        "planes8", "float2",  "float4",       "delta8:3",
                                        "delta16", "divisor", "machine-code", "fields"};
    static char name[HFL_SHAPE_NAME_SIZE];
    const size_t choice = choose_below(input, 4 * COUNT_OF(names));
    if (choice >= 2 * COUNT_OF(names)) {
        return "auto";
    }
    if (choice < COUNT_OF(names)) {
        return names[choice];
    }
    hfl_shape filter = choose_values(input);
    /* A name must not have channels that no step uses. */
    if (filter.order == 0 && filter.row == 0 && filter.layout != HFL_LAYOUT_COLUMNS) {
        filter.channels = 1;
    }
    hfl_shape_name(name, &filter);
    return name;
}

const char *choose_layout(fuzz_input *input) {
    static const char *const names[] = {"auto", "lanes", "depths"};
    return names[choose_below(input, COUNT_OF(names))];
}

hfl_options choose_options(fuzz_input *input) {
    hfl_options options = HFL_OPTIONS_INIT;
    const int level = 1 + (int)choose_below(input, 2 * HFL_LEVEL_MAX);
    options.level = level <= HFL_LEVEL_MAX ? level : 1;
    options.filter = choose_filter(input);
    options.layout = choose_layout(input);
    options.threads = choose_one_in(input, 8) ? 3 : 1;
    options.window = choose_one_in(input, 4) ? UINT64_C(1024) << choose_below(input, 12) : 0;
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

static slab slabs[128];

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

uint8_t *fenced_memory(size_t size) {
    static guarded_region region;
    return scribble(place(&region, size), size);
}
