/* The caller's options, checked, with every default filled in. */
#ifndef HFL_FRAME_SETTINGS_H
#define HFL_FRAME_SETTINGS_H

#include "base/buffers.h"
#include "frame/io.h"
#include "frame/record.h"

typedef struct {
    const hfl_kernels *kernels;
    hfl_allocator allocator;
    hfl_block_layout layout;
    hfl_chunk_settings chunk;
    size_t chunk_size; /* the most content in a chunk */
    bool rsyncable;
    bool accepts_padding;
    unsigned threads;
    uint64_t max_output;  /* HFL_NO_LIMIT by default */
    hfl_span reference;   /* its bytes are NULL if none was given */
    unsigned window_bits; /* of the frames to write; 0 for no window */
    uint64_t max_window;
} hfl_settings;

#define HFL_NO_LIMIT UINT64_MAX

/* `options` may be NULL. */
hfl_status hfl_settings_from(hfl_settings *settings, const hfl_options *options);

/* This reads all of the reference. */
uint32_t hfl_reference_id(const hfl_settings *settings);

static inline bool hfl_overwrites_reference(const hfl_settings *settings, const void *dst, size_t size) {
    return hfl_buffers_overlap(dst, size, settings->reference.bytes, settings->reference.size);
}

#endif
