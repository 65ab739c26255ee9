/* The fast loop of table decoding for sets that can shuffle bytes, compiled under the flags of each.
 *
 * Storing symbols straight to the output takes two registers a stream, which allows too few streams to hide
 * the wait for each lookup. Here a batch of rounds only stages whole entries at fixed places, at one
 * register a stream. Vectors then squeeze the four entries of each round into its symbols:
 *
 *     staged    | 2 a b . | 1 c . . | 3 d e f | 2 g h . |      (digits: the counts)
 *     output    | a b c d e f g h . . . . . . . . |
 */
#ifndef HFL_SIMD_COMMON_STAGED_DECODE_H
#define HFL_SIMD_COMMON_STAGED_DECODE_H

#include <simde/x86/avx2.h>

#include "kernels/scalar/direct_decode.h"

enum {
    /* As many as x86-64 has registers for. They also share 32, 64 or 128 lanes almost evenly. */
    STREAMS = 11,
    BATCH_ROUNDS = 32,
    ROUND_ENTRIES = HFL_ROUND_BYTES / HFL_ENTRY_BYTES,
    /* The rounds whose entries are counted together. */
    GROUP_ROUNDS = 8
};

_Static_assert((int)STREAMS <= (int)HFL_STREAMS_MAX, "the scheduler has a place for each stream");

typedef uint8_t staged_round[HFL_ROUND_BYTES];

/* The shuffle for a round whose first three entries have a, b and c symbols: byte i comes from SOURCE. */
#define SOURCE(i, a, b, c)                                                                                   \
    ((i) + 1 + ((i) >= (a)) * (4 - (a)) + ((i) >= (a) + (b)) * (4 - (b)) +                                   \
     ((i) >= (a) + (b) + (c)) * (4 - (c)))
#define FOUR_SOURCES(i, a, b, c)                                                                             \
    SOURCE(i, a, b, c), SOURCE((i) + 1, a, b, c), SOURCE((i) + 2, a, b, c), SOURCE((i) + 3, a, b, c)
#define SHUFFLE(a, b, c)                                                                                     \
    FOUR_SOURCES(0, a, b, c), FOUR_SOURCES(4, a, b, c), FOUR_SOURCES(8, a, b, c), 0, 0, 0, 0
#define THREE_SHUFFLES(b, c) SHUFFLE(1, b, c), SHUFFLE(2, b, c), SHUFFLE(3, b, c)
#define NINE_SHUFFLES(c) THREE_SHUFFLES(1, c), THREE_SHUFFLES(2, c), THREE_SHUFFLES(3, c)

/* Shuffle number (a - 1) + 3 (b - 1) + 9 (c - 1). */
static const _Alignas(64) uint8_t shuffles[27 * HFL_ROUND_BYTES] = {NINE_SHUFFLES(1), NINE_SHUFFLES(2),
                                                                    NINE_SHUFFLES(3)};

typedef struct {
    uint32_t shuffle_offsets[BATCH_ROUNDS];
    uint32_t symbol_counts[BATCH_ROUNDS];
} batch_plan;

/* Leaves the position of each stream after the last round. */
static HFL_NOINLINE void stage_rounds(staged_round stage[STREAMS][BATCH_ROUNDS], size_t positions[STREAMS],
                                      size_t rounds, const uint8_t *bits, const hfl_multi_table *table) {
    const uint8_t *volatile sources[STREAMS];
    uint64_t windows[STREAMS];
    HFL_UNROLL
    for (int i = 0; i < STREAMS; i++) {
        sources[i] = bits + positions[i] / 8;
        windows[i] = hfl_window_at(positions[i]);
    }
    uint8_t *round = (uint8_t *)stage;
    for (uint8_t *volatile end = round + rounds * HFL_ROUND_BYTES; round < end; round += HFL_ROUND_BYTES) {
        HFL_UNROLL
        for (int i = 0; i < STREAMS; i++) {
            hfl_window_refill(&windows[i], &sources[i]);
        }
        HFL_UNROLL
        for (size_t lookup = 0; lookup < (size_t)ROUND_ENTRIES * STREAMS; lookup++) {
            const size_t i = lookup % STREAMS;
            uint32_t entry = hfl_load_le32(hfl_entry_at(table, hfl_entry_index(windows[i], HFL_TABLE_WIDE)));
            HFL_PIN(entry);
            hfl_store_le32(round + i * sizeof *stage + lookup / STREAMS * HFL_ENTRY_BYTES, entry);
            windows[i] <<= hfl_entry_bits(entry);
            HFL_PIN(windows[i]);
        }
    }
    HFL_UNROLL
    for (int i = 0; i < STREAMS; i++) {
        positions[i] = hfl_window_position(windows[i], sources[i], bits);
    }
}

/* The symbol counts of a group: a byte an entry, so 32 bits a round. */
HFL_INLINE simde__m256i entry_counts(const uint8_t *group) {
    const simde__m256i count_field = simde_mm256_set1_epi32(HFL_ENTRY_SYMBOLS_MAX << HFL_ENTRY_COUNT_SHIFT);
    simde__m256i fields[4];
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        fields[i] = simde_mm256_and_si256(simde_mm256_loadu_si256(group + 32 * i), count_field);
    }
    const simde__m256i evens_then_odds = simde_mm256_packus_epi16(
        simde_mm256_packs_epi32(fields[0], fields[1]), simde_mm256_packs_epi32(fields[2], fields[3]));
    return simde_mm256_permutevar8x32_epi32(simde_mm256_srli_epi16(evens_then_odds, HFL_ENTRY_COUNT_SHIFT),
                                            simde_mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

/* For each round, the sum of its counts times the bytes of `weights`, times `scale`. */
HFL_INLINE simde__m256i weigh_counts(simde__m256i counts, int32_t weights, int16_t scale) {
    return simde_mm256_madd_epi16(simde_mm256_maddubs_epi16(counts, simde_mm256_set1_epi32(weights)),
                                  simde_mm256_set1_epi16(scale));
}

HFL_INLINE void plan_batch(batch_plan *plan, const uint8_t *staged) {
    HFL_UNROLL
    for (size_t first = 0; first < BATCH_ROUNDS; first += GROUP_ROUNDS) {
        const simde__m256i counts = entry_counts(staged + first * HFL_ROUND_BYTES);
        const simde__m256i from_zero = simde_mm256_subs_epu8(counts, simde_mm256_set1_epi8(1));
        simde_mm256_storeu_si256(plan->shuffle_offsets + first,
                                 weigh_counts(from_zero, 0x00090301, HFL_ROUND_BYTES));
        simde_mm256_storeu_si256(plan->symbol_counts + first, weigh_counts(counts, 0x01010101, 1));
    }
}

HFL_INLINE uint8_t *squeeze_round(uint8_t *out, const uint8_t *staged, const batch_plan *plan, size_t round) {
    const simde__m128i entries = simde_mm_loadu_si128(staged + round * HFL_ROUND_BYTES);
    const simde__m128i shuffle = simde_mm_loadu_si128(shuffles + plan->shuffle_offsets[round]);
    simde_mm_storeu_si128(out, simde_mm_shuffle_epi8(entries, shuffle));
    return out + plan->symbol_counts[round];
}

/* Writes the rounds that the stream has room for. `end_position` is where it stands after all of them. */
HFL_INLINE void squeeze_batch(hfl_stream *stream, const uint8_t *staged, const batch_plan *plan,
                              size_t rounds, size_t end_position) {
    uint8_t *out = stream->out;
    if (rounds == BATCH_ROUNDS && hfl_stream_room(stream) >= (size_t)BATCH_ROUNDS * HFL_ROUND_BYTES) {
        HFL_UNROLL
        for (size_t round = 0; round < BATCH_ROUNDS; round++) {
            out = squeeze_round(out, staged, plan, round);
        }
    } else {
        size_t round = 0;
        for (; round < rounds && stream->out_end - out >= HFL_ROUND_BYTES; round++) {
            out = squeeze_round(out, staged, plan, round);
        }
        for (size_t unused = round * ROUND_ENTRIES; unused < rounds * ROUND_ENTRIES; unused++) {
            end_position -= hfl_entry_bits(staged[unused * HFL_ENTRY_BYTES]);
        }
    }
    stream->out = out;
    stream->position = end_position;
}

static void advance(hfl_stream *streams, size_t busy, size_t rounds_max, const uint8_t *bits,
                    const hfl_multi_table *table) {
    _Alignas(64) staged_round stage[STREAMS][BATCH_ROUNDS];
    _Alignas(64) batch_plan plans[STREAMS];
    size_t positions[STREAMS];
    for (size_t i = 0; i < STREAMS; i++) {
        positions[i] = streams[i].position;
    }
    const size_t rounds = hfl_min(rounds_max, BATCH_ROUNDS);
    if (rounds < BATCH_ROUNDS) {
        /* Plans are made for whole batches. */
        memset(stage, 0, sizeof stage);
    }
    for (size_t least_room = HFL_ROUND_BYTES; rounds_max >= rounds && least_room >= HFL_ROUND_BYTES;
         rounds_max -= rounds) {
        stage_rounds(stage, positions, rounds, bits, table);
        for (size_t i = 0; i < busy; i++) {
            plan_batch(&plans[i], (const uint8_t *)&stage[i]);
        }
        for (size_t i = 0; i < busy; i++) {
            squeeze_batch(&streams[i], (const uint8_t *)&stage[i], &plans[i], rounds, positions[i]);
            least_room = hfl_min(least_room, hfl_stream_room(&streams[i]));
        }
    }
}

/* As `decode` in kernels/entropy.h, on a table from hfl_scalar_build_table. */
static bool staged_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *memory) {
    static const hfl_stream_loop loop = {STREAMS, advance};
    const hfl_multi_table *table = memory;
    if (table->width != HFL_TABLE_WIDE || lanes->count < STREAMS) {
        return direct_decode(dst, bits, lanes, table);
    }
    return hfl_decode_streams(dst, bits, lanes, table, &loop);
}

#endif
