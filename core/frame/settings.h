/* The caller's options, checked, with every default filled in. */
#ifndef HFL_FRAME_SETTINGS_H
#define HFL_FRAME_SETTINGS_H

#include "model/chunk.h"

typedef struct {
    const hfl_kernels *kernels;
    hfl_allocator allocator;
    hfl_block_layout layout;
    hfl_chunk_settings chunk;
    size_t chunk_size; /* the most content in a chunk */
    bool rsyncable;
    bool accepts_padding;
    unsigned threads;
    uint64_t max_output; /* HFL_NO_LIMIT by default */
} hfl_settings;

#define HFL_NO_LIMIT UINT64_MAX

/* `options` may be NULL. */
hfl_status hfl_settings_from(hfl_settings *settings, const hfl_options *options);

#endif
