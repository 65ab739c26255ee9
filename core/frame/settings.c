#include "frame/settings.h"

/* No version will have a longer struct, so a larger size was never set. */
enum {
    OPTIONS_SIZE_MAX = 512
};

/* A caller built against a later header passes a longer struct. Its new fields must ask for nothing.
 * A size of 0 stands for the struct of version 1.0. */
static bool layout_is_understood(const hfl_options *options) {
    const size_t size = options->struct_size;
    if (size < sizeof *options || size > OPTIONS_SIZE_MAX) {
        return size == 0;
    }
    const uint8_t *bytes = (const uint8_t *)options;
    for (size_t i = sizeof *options; i < size; i++) {
        if (bytes[i] != 0) {
            return false;
        }
    }
    return true;
}

static bool allocator_is_valid(const hfl_allocator *allocator) {
    return allocator == NULL || (allocator->allocate != NULL && allocator->release != NULL);
}

hfl_status hfl_settings_from(hfl_settings *settings, const hfl_options *options) {
    static const hfl_options defaults = HFL_OPTIONS_INIT;
    if (options == NULL) {
        options = &defaults;
    }
    if (!layout_is_understood(options) || options->level < 0 || options->level > HFL_LEVEL_MAX ||
        !allocator_is_valid(options->allocator)) {
        return HFL_ERROR_ARGUMENT;
    }
    *settings = (hfl_settings){
        .allocator = hfl_allocator_or_default(options->allocator),
        .chunk.level = options->level != 0 ? options->level : HFL_LEVEL_MIN,
        .threads = (unsigned)hfl_min(hfl_max(options->threads, 1), HFL_THREADS_MAX),
        .max_output = options->max_output != 0 ? options->max_output : HFL_NO_LIMIT,
    };
    const hfl_status status = hfl_filter_choice_parse(&settings->chunk.filter, options->filter);
    return status != HFL_OK ? status : hfl_kernels_select(options->kernel, &settings->kernels);
}
