/* Table decoding over several streams. One lookup must wait for the one before it, so a decoder enters the
 * bitstream at several marks and advances all those streams in step. This part shares out the lanes and
 * ends each stream exactly; a kernel set brings the fast loop. */
#ifndef HFL_KERNELS_SCALAR_STREAMS_H
#define HFL_KERNELS_SCALAR_STREAMS_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/common/registers.h"
#include "kernels/scalar/table.h"

enum {
    HFL_STREAMS_MAX = 6,
    /* A round is one refill and the lookups that it has bits for. It uses at most this many bits, */
    HFL_ROUND_BITS = 56,
    /* and writes at most this many bytes, of which the last may be scrap. */
    HFL_ROUND_BYTES = HFL_ROUND_BITS / HFL_TABLE_NARROW * HFL_ENTRY_SYMBOLS
};

typedef struct {
    size_t position; /* in bits */
    size_t end_position;
    uint8_t *out;
    uint8_t *out_end;
} hfl_stream;

typedef struct {
    size_t stream_count;
    /* Advances the first `busy` streams by one round or more, and writes nothing from their `out_end` on.
     * Each has room for a round. The others are copies of the first, to keep the loop uniform.
     * `rounds_max` keeps the reads inside the margin. */
    void (*advance)(hfl_stream *streams, size_t busy, size_t rounds_max, const uint8_t *bits,
                    const hfl_multi_table *table);
} hfl_stream_loop;

/* As `decode` in kernels/entropy.h. */
bool hfl_decode_streams(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes,
                        const hfl_multi_table *table, const hfl_stream_loop *loop);

static inline size_t hfl_stream_room(const hfl_stream *stream) {
    return (size_t)(stream->out_end - stream->out);
}

/* A window holds the next bits of a stream at its top, then a 1, then as many zeros as bits were used since
 * the byte that it was loaded from. So using bits is one shift, and nothing has to count them. */

/* A window that awaits its first refill, from byte position / 8. */
HFL_INLINE uint64_t hfl_window_at(size_t position) {
    return (uint64_t)1 << position % 8;
}

HFL_INLINE size_t hfl_window_position(uint64_t window, const uint8_t *source, const uint8_t *bits) {
    return 8 * (size_t)(source - bits) + (size_t)__builtin_ctzll(window);
}

HFL_INLINE void hfl_window_refill(uint64_t *window, const uint8_t *HFL_SPILLED *source) {
    const unsigned used = (unsigned)__builtin_ctzll(*window);
    const uint8_t *from = *source + used / 8;
    *source = from;
    *window = (hfl_load_be64(from) | 1) << used % 8;
    HFL_PIN(*window);
}

/* Writes HFL_ENTRY_SYMBOLS bytes, of which the last may be scrap, and returns the summary. */
HFL_INLINE size_t hfl_decode_entry(uint64_t *window, uint8_t *out, const hfl_multi_table *table,
                                   unsigned width) {
    const size_t index = hfl_entry_index(*window, width);
#ifdef __aarch64__
    /* An address there has either an index or an offset, so the symbols want a register of their own. */
    const uint8_t(*symbols)[HFL_ENTRY_SYMBOLS] = table->symbols;
    __asm__("" : "+r"(symbols));
    memcpy(out, symbols[index], HFL_ENTRY_SYMBOLS);
#else
    memcpy(out, table->symbols[index], HFL_ENTRY_SYMBOLS);
#endif
    size_t summary = table->summaries[index];
    HFL_PIN(summary);
    *window <<= hfl_entry_bits(summary);
    HFL_PIN(*window);
    return summary;
}

#endif
