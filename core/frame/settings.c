#include "frame/settings.h"

#include "base/system.h"

enum {
    OPTIONS_SIZE_1_0 = offsetof(hfl_options, chunk_size),
    OPTIONS_SIZE_1_1 = offsetof(hfl_options, layout),
    /* No version will have a longer struct, so a larger size was never set. */
    OPTIONS_SIZE_MAX = 512,
    /* An edit costs rsync a whole chunk. This keeps that under a tenth of an input of 50 MB. */
    RSYNCABLE_CHUNK_SIZE = 4 << 20
};

/* A caller built against an earlier header passes a shorter struct, and a size of 0 stands for that of
 * version 1.0. One built against a later header passes a longer struct, whose new fields must ask for
 * nothing. That is why the struct never has padding, which could hold anything. */
static bool copy_options(hfl_options *copy, const hfl_options *options) {
    *copy = (hfl_options)HFL_OPTIONS_INIT;
    if (options == NULL) {
        return true;
    }
    const size_t size = options->struct_size != 0 ? options->struct_size : OPTIONS_SIZE_1_0;
    if ((size < sizeof *copy && size != OPTIONS_SIZE_1_0 && size != OPTIONS_SIZE_1_1) ||
        size > OPTIONS_SIZE_MAX) {
        return false;
    }
    const uint8_t *bytes = (const uint8_t *)options;
    for (size_t i = sizeof *copy; i < size; i++) {
        if (bytes[i] != 0) {
            return false;
        }
    }
    memcpy(copy, bytes, hfl_min(size, sizeof *copy));
    return true;
}

static bool allocator_is_valid(const hfl_allocator *allocator) {
    return allocator == NULL || (allocator->allocate != NULL && allocator->release != NULL);
}

static bool options_are_valid(const hfl_options *options) {
    return options->level >= 0 && options->level <= HFL_LEVEL_MAX && allocator_is_valid(options->allocator) &&
           (options->chunk_size == 0 || options->chunk_size >= HFL_CHUNK_SIZE_MIN) &&
           options->window <= HFL_WINDOW_MAX && options->reference_size <= PTRDIFF_MAX &&
           hfl_buffer_is_valid(options->reference, (size_t)options->reference_size);
}

static bool parse_layout(hfl_block_layout *layout, const char *name) {
    static const char *const names[] = {[HFL_BLOCK_LAYOUT_AUTO] = "auto",
                                        [HFL_BLOCK_LAYOUT_LANES] = "lanes",
                                        [HFL_BLOCK_LAYOUT_DEPTHS] = "depths"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (strcmp(name != NULL ? name : "auto", names[i]) == 0) {
            *layout = (hfl_block_layout)i;
            return true;
        }
    }
    return false;
}

static size_t chunk_size_of(const hfl_options *options, int level) {
    const size_t largest = hfl_chunk_size_of_level(level);
    if (options->chunk_size != 0) {
        return options->chunk_size < largest ? (size_t)options->chunk_size : largest;
    }
    return options->rsyncable ? hfl_min(largest, RSYNCABLE_CHUNK_SIZE) : largest;
}

/* What is new in a version often stands in it several times, so a patch has a window too. */
static unsigned window_bits_of(const hfl_options *options) {
    if (options->window == 0 && options->reference_size == 0) {
        return 0;
    }
    const uint64_t window = options->window != 0 ? options->window : HFL_WINDOW_DEFAULT;
    unsigned bits = HFL_WINDOW_BITS_MIN;
    while (UINT64_C(1) << bits < window) {
        bits++;
    }
    return bits;
}

hfl_status hfl_settings_from(hfl_settings *settings, const hfl_options *options) {
    hfl_options given;
    hfl_block_layout layout;
    if (!copy_options(&given, options) || !options_are_valid(&given) ||
        !parse_layout(&layout, given.layout)) {
        return HFL_ERROR_ARGUMENT;
    }
    const int level = given.level != 0 ? given.level : HFL_LEVEL_MIN;
    *settings = (hfl_settings){
        .allocator = hfl_allocator_or_default(given.allocator),
        .layout = layout,
        .chunk.level = level,
        .chunk_size = chunk_size_of(&given, level),
        .rsyncable = given.rsyncable != 0,
        .accepts_padding = given.accept_padding != 0,
        .threads =
            (unsigned)hfl_min(hfl_max(given.threads, 1), hfl_system_has_threads() ? HFL_THREADS_MAX : 1),
        .max_output = given.max_output != 0 ? given.max_output : HFL_NO_LIMIT,
        .reference = {given.reference, (size_t)given.reference_size},
        .window_bits = window_bits_of(&given),
        .max_window = given.max_window != 0 ? given.max_window : HFL_WINDOW_DEFAULT,
    };
    const hfl_status status = hfl_filter_choice_parse(&settings->chunk.filter, given.filter);
    return status != HFL_OK ? status : hfl_kernels_select(given.kernel, &settings->kernels);
}

uint32_t hfl_reference_id(const hfl_settings *settings) {
    return (uint32_t)settings->kernels->hash(settings->reference.bytes, settings->reference.size);
}
