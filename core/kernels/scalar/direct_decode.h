/* The portable fast loop: each lookup stores its symbols straight into the output. A set may compile it
 * again, for its better shifts and byte swaps. */
#ifndef HFL_KERNELS_SCALAR_DIRECT_DECODE_H
#define HFL_KERNELS_SCALAR_DIRECT_DECODE_H

#include "kernels/scalar/streams.h"

enum {
    /* A stream takes two registers, and x86-64 has fifteen. */
    DIRECT_STREAMS = 6
};

HFL_INLINE void run_direct_rounds(hfl_stream *streams, size_t rounds, const uint8_t *bits,
                                  const hfl_multi_table *table, unsigned width) {
    const uint8_t *volatile sources[DIRECT_STREAMS];
    uint64_t windows[DIRECT_STREAMS];
    uint8_t *outs[DIRECT_STREAMS];
    HFL_UNROLL
    for (int i = 0; i < DIRECT_STREAMS; i++) {
        sources[i] = bits + streams[i].position / 8;
        windows[i] = hfl_window_at(streams[i].position);
        outs[i] = streams[i].out;
    }
    for (volatile size_t left = rounds; left > 0; left--) {
        HFL_UNROLL
        for (int i = 0; i < DIRECT_STREAMS; i++) {
            hfl_window_refill(&windows[i], &sources[i]);
        }
        HFL_UNROLL
        for (unsigned lookup = 0; lookup < HFL_ROUND_BITS / width * DIRECT_STREAMS; lookup++) {
            const unsigned i = lookup % DIRECT_STREAMS;
            hfl_decode_entry(&windows[i], &outs[i], table, width);
        }
    }
    HFL_UNROLL
    for (int i = 0; i < DIRECT_STREAMS; i++) {
        streams[i].position = hfl_window_position(windows[i], sources[i], bits);
        streams[i].out = outs[i];
    }
}

static void advance_directly(hfl_stream *streams, size_t busy, size_t rounds_max, const uint8_t *bits,
                             const hfl_multi_table *table) {
    size_t rounds = rounds_max;
    for (size_t i = 0; i < busy; i++) {
        rounds = hfl_min(rounds, hfl_stream_room(&streams[i]) / HFL_ROUND_BYTES);
    }
    if (table->width == HFL_TABLE_WIDE) {
        run_direct_rounds(streams, rounds, bits, table, HFL_TABLE_WIDE);
    } else {
        run_direct_rounds(streams, rounds, bits, table, HFL_TABLE_NARROW);
    }
}

/* As `decode` in kernels/entropy.h, on a table from hfl_scalar_build_table. */
static bool direct_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *memory) {
    static const hfl_stream_loop loop = {DIRECT_STREAMS, advance_directly};
    return hfl_decode_streams(dst, bits, lanes, memory, &loop);
}

#endif
