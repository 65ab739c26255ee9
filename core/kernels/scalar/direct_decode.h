/* The portable fast loop: each lookup stores its symbols straight into the output. A set may compile it
 * again, for its better shifts and byte swaps. */
#ifndef HFL_KERNELS_SCALAR_DIRECT_DECODE_H
#define HFL_KERNELS_SCALAR_DIRECT_DECODE_H

#include "kernels/scalar/streams.h"

enum {
    /* A stream takes two registers, and x86-64 has fifteen. */
    DIRECT_STREAMS = 6
};

/* One lookup in every stream. Pointers move past the first symbols of a round's entries only at its end, so
 * they lag by `lag` bytes here, and make up `caught_up`. */
HFL_INLINE void look_up_all(uint64_t *windows, uint8_t **outs, const hfl_multi_table *table, unsigned width,
                            size_t lag, size_t caught_up) {
    HFL_UNROLL
    for (int i = 0; i < DIRECT_STREAMS; i++) {
        outs[i] += hfl_entry_extras(hfl_decode_entry(&windows[i], outs[i] + lag, table, width)) + caught_up;
        HFL_PIN(outs[i]);
    }
}

HFL_INLINE void run_direct_rounds(hfl_stream *streams, size_t rounds, const uint8_t *bits,
                                  const hfl_multi_table *table, unsigned width) {
    const uint8_t *HFL_SPILLED sources[DIRECT_STREAMS];
    uint64_t windows[DIRECT_STREAMS];
    uint8_t *outs[DIRECT_STREAMS];
    HFL_UNROLL
    for (int i = 0; i < DIRECT_STREAMS; i++) {
        sources[i] = bits + streams[i].position / 8;
        windows[i] = hfl_window_at(streams[i].position);
        outs[i] = streams[i].out;
    }
    const size_t lookups = HFL_ROUND_BITS / width;
    for (HFL_SPILLED size_t left = rounds; left-- > 0;) {
        HFL_UNROLL
        for (int i = 0; i < DIRECT_STREAMS; i++) {
            hfl_window_refill(&windows[i], &sources[i]);
        }
        HFL_UNROLL
        for (size_t lookup = 0; lookup + 1 < lookups; lookup++) {
            look_up_all(windows, outs, table, width, lookup, 0);
        }
        look_up_all(windows, outs, table, width, lookups - 1, lookups);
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
