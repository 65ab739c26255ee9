/* The portable fast loop: each lookup stores its symbols straight into the output. */
#include "kernels/scalar/entropy.h"
#include "kernels/scalar/streams.h"

enum {
    /* A stream takes two registers, and x86-64 has fifteen. */
    STREAMS = 6
};

HFL_INLINE void run_rounds(hfl_stream *streams, size_t rounds, const uint8_t *bits,
                           const hfl_multi_table *table, unsigned width) {
    const uint8_t *volatile sources[STREAMS];
    uint64_t windows[STREAMS];
    uint8_t *outs[STREAMS];
    HFL_UNROLL
    for (int i = 0; i < STREAMS; i++) {
        sources[i] = bits + streams[i].position / 8;
        windows[i] = hfl_window_at(streams[i].position);
        outs[i] = streams[i].out;
    }
    for (volatile size_t left = rounds; left > 0; left--) {
        HFL_UNROLL
        for (int i = 0; i < STREAMS; i++) {
            hfl_window_refill(&windows[i], &sources[i]);
        }
        HFL_UNROLL
        for (unsigned lookup = 0; lookup < HFL_ROUND_BITS / width * STREAMS; lookup++) {
            const unsigned i = lookup % STREAMS;
            hfl_decode_entry(&windows[i], &outs[i], table, width);
        }
    }
    HFL_UNROLL
    for (int i = 0; i < STREAMS; i++) {
        streams[i].position = hfl_window_position(windows[i], sources[i], bits);
        streams[i].out = outs[i];
    }
}

static void advance(hfl_stream *streams, size_t busy, size_t rounds_max, const uint8_t *bits,
                    const hfl_multi_table *table) {
    size_t rounds = rounds_max;
    for (size_t i = 0; i < busy; i++) {
        rounds = hfl_min(rounds, hfl_stream_room(&streams[i]) / HFL_ROUND_BYTES);
    }
    if (table->width == HFL_TABLE_WIDE) {
        run_rounds(streams, rounds, bits, table, HFL_TABLE_WIDE);
    } else {
        run_rounds(streams, rounds, bits, table, HFL_TABLE_NARROW);
    }
}

bool hfl_scalar_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *memory) {
    static const hfl_stream_loop loop = {STREAMS, advance};
    return hfl_decode_streams(dst, bits, lanes, memory, &loop);
}
