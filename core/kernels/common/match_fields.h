/* The rare fields of a sequence, which every tuned set handles one at a time. */
#ifndef HFL_KERNELS_COMMON_MATCH_FIELDS_H
#define HFL_KERNELS_COMMON_MATCH_FIELDS_H

#include "base/compiler.h"
#include "kernels/match.h"

/* In both: bit i of `chosen` is set if sequence `first + i` has a long length. */
HFL_INLINE void hfl_write_long_extras(hfl_writer *stream, const hfl_sequence_batch *batch, size_t first,
                                      uint64_t chosen) {
    for (; chosen != 0; chosen &= chosen - 1) {
        const size_t i = first + (size_t)__builtin_ctzll(chosen);
        if (batch->literal_lengths[i] >= HFL_LONG_LITERALS) {
            hfl_write_varint(stream, batch->literal_lengths[i] - HFL_LONG_LITERALS);
        }
        if (batch->match_lengths[i] >= HFL_LONG_MATCH) {
            hfl_write_varint(stream, batch->match_lengths[i] - HFL_LONG_MATCH);
        }
    }
}

HFL_INLINE void hfl_add_long_extra(hfl_reader *stream, uint32_t *length, uint64_t *total) {
    const size_t extra = hfl_read_varint(stream);
    *length += (uint32_t)extra;
    *total += extra;
}

HFL_INLINE void hfl_read_long_extras(hfl_reader *stream, hfl_sequence_batch *batch, hfl_batch_totals *totals,
                                     size_t first, uint64_t chosen) {
    for (; chosen != 0; chosen &= chosen - 1) {
        const size_t i = first + (size_t)__builtin_ctzll(chosen);
        if (batch->literal_lengths[i] == HFL_LONG_LITERALS) {
            hfl_add_long_extra(stream, &batch->literal_lengths[i], &totals->literals);
        }
        if (batch->match_lengths[i] == HFL_LONG_MATCH) {
            hfl_add_long_extra(stream, &batch->match_lengths[i], &totals->matched);
        }
    }
}

/* Tuned sets move their cursors unchecked, into the memory after a stream if need be, and ask afterwards. */
HFL_INLINE bool hfl_streams_sufficed(const hfl_reader streams[HFL_SEQUENCE_STREAMS]) {
    bool sufficed = true;
    for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS; stream++) {
        sufficed &= !streams[stream].failed && streams[stream].at <= streams[stream].end;
    }
    return sufficed;
}

#endif
