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
    HFL_STREAMS_MAX = 11,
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

/* Sources are volatile to keep them in memory: the registers are all needed for what each lookup touches. */
HFL_INLINE void hfl_window_refill(uint64_t *window, const uint8_t *volatile *source) {
    const size_t used = (size_t)__builtin_ctzll(*window);
    const uint8_t *from = *source;
    size_t skipped = used / 8;
    /* The load adds its own address, and so need not wait for the sum. */
    uint64_t loaded = hfl_load_be64(from + skipped);
    HFL_PIN(loaded);
    HFL_PIN(skipped);
    *source = from + skipped;
    *window = (loaded | 1) << used % 8;
    HFL_PIN(*window);
}

typedef struct {
    const uint8_t *summaries;
    const uint8_t *symbols;
} hfl_table_parts;

HFL_INLINE hfl_table_parts hfl_parts_of(const hfl_multi_table *table) {
    hfl_table_parts parts = {table->summaries, (const uint8_t *)table->symbols};
#ifdef __aarch64__
    /* An address there has either an index or an offset, so each part wants a register. */
    HFL_PIN(parts.symbols);
#endif
    return parts;
}

/* Writes HFL_ENTRY_SYMBOLS bytes, of which the last may be scrap, and returns the summary. */
HFL_INLINE size_t hfl_decode_entry(uint64_t *window, uint8_t *out, hfl_table_parts table, unsigned width) {
    const size_t index = hfl_entry_index(*window, width);
    hfl_moved_32 symbols;
    memcpy(&symbols, table.symbols + index * HFL_ENTRY_SYMBOLS, sizeof symbols);
    HFL_PIN_MOVED(symbols);
    size_t summary = table.summaries[index];
    HFL_PIN(summary);
    *window <<= hfl_entry_bits(summary);
    HFL_PIN(*window);
    memcpy(out, &symbols, sizeof symbols);
    return summary;
}

#endif
