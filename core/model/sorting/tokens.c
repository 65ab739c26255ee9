/* A token's context comes from two running means of the tokens before it, one of their ranks and one of their
 * lengths. So a decoder cannot fetch a token before it has the last one, which takes four dependent loads. To
 * hide them, a round of tokens is cut into lanes that have means of their own and take turns at the streams.
 */
#include "model/sorting/tokens.h"

#include "base/compiler.h"

enum {
    LANES = 8,
    LANE_TOKENS = 2048,
    ROUND_TOKENS = LANES * LANE_TOKENS,

    CONTEXT_BITS_MAX = 5,
    CONTEXTS_MAX = 1 << CONTEXT_BITS_MAX,

    /* Both means are in one word, the ranks' above the lengths'. Each is 8 times a mean of weights, and so
     * takes 11 bits. */
    RANKS_SHIFT = 16,
    BOTH_MEANS = 1 << RANKS_SHIFT | 1,
    FIRST_MEANS = 512 * BOTH_MEANS
};

/* Both grow about as the logarithm does. */
#define WITH_LENGTHS(rank)                                                                                   \
    (rank) << RANKS_SHIFT, (rank) << RANKS_SHIFT | 150, (rank) << RANKS_SHIFT | 220,                         \
        (rank) << RANKS_SHIFT | 255
static const uint32_t weights[UINT8_MAX + 1] = {
    WITH_LENGTHS(0),   WITH_LENGTHS(50),  WITH_LENGTHS(80),  WITH_LENGTHS(100),
    WITH_LENGTHS(116), WITH_LENGTHS(130), WITH_LENGTHS(140), WITH_LENGTHS(150),
    WITH_LENGTHS(158), WITH_LENGTHS(166), WITH_LENGTHS(173), WITH_LENGTHS(180),
    WITH_LENGTHS(185), WITH_LENGTHS(190), WITH_LENGTHS(195), WITH_LENGTHS(250)};

HFL_INLINE uint32_t learn(uint32_t means, uint8_t token) {
    return means - (means >> 3 & UINT8_MAX * BOTH_MEANS) + weights[token];
}

/* The top 3 bits of the ranks' mean and the top 2 of the lengths', of which the first `bits` count. The
 * product brings the five together at the top of the word. */
HFL_INLINE size_t context_of(uint32_t means, unsigned bits) {
    const uint32_t tops = means & (7 << (RANKS_SHIFT + 8) | 3 << 9);
    return (size_t)((uint64_t)(tops * (1 << 5 | 1 << 18)) >> (32 - bits));
}

/* Each stream costs a length table, which few tokens cannot pay for. */
static unsigned context_bits_for(size_t count) {
    return count < 4000 ? 0 : count < 16000 ? 2 : count < 128000 ? 3 : CONTEXT_BITS_MAX;
}

void hfl_write_run_tokens(const hfl_block_encoder *blocks, hfl_sections_writer *out, const uint8_t *tokens,
                          size_t count, uint8_t *scratch) {
    const unsigned bits = context_bits_for(count);
    uint8_t *contexts = scratch + count;
    size_t sizes[CONTEXTS_MAX] = {0};
    uint32_t means = FIRST_MEANS;
    for (size_t i = 0; i < count; i++) {
        means = i % LANE_TOKENS == 0 ? FIRST_MEANS : means;
        const size_t context = context_of(means, bits);
        contexts[i] = (uint8_t)context;
        sizes[context]++;
        means = learn(means, tokens[i]);
    }

    uint8_t *cursors[CONTEXTS_MAX];
    for (size_t context = 0, start = 0; context < CONTEXTS_MAX; start += sizes[context++]) {
        cursors[context] = scratch + start;
    }
    for (size_t round = 0; round < count; round += ROUND_TOKENS) {
        const size_t end = hfl_min(round + ROUND_TOKENS, count);
        for (size_t turn = round; turn < hfl_min(round + LANE_TOKENS, end); turn++) {
            for (size_t i = turn; i < end; i += LANE_TOKENS) {
                *cursors[contexts[i]]++ = tokens[i];
            }
        }
    }

    hfl_write_byte(&out->fields, bits);
    for (size_t context = 0; context < 1U << bits; context++) {
        hfl_write_varint(&out->fields, sizes[context]);
        hfl_stream_encode(blocks, out, cursors[context] - sizes[context], sizes[context], HFL_FAVOUR_SIZE);
    }
}

HFL_INLINE void fetch_round(uint8_t *tokens, size_t count, const uint8_t *cursors[CONTEXTS_MAX],
                            unsigned bits) {
    uint32_t means[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        means[lane] = FIRST_MEANS;
    }
    for (size_t turn = 0; turn < hfl_min(count, LANE_TOKENS); turn++) {
        HFL_UNROLL
        for (size_t lane = 0; lane < LANES; lane++) {
            if (count == ROUND_TOKENS || lane * LANE_TOKENS + turn < count) {
                const uint8_t token = *cursors[context_of(means[lane], bits)]++;
                tokens[lane * LANE_TOKENS + turn] = token;
                means[lane] = learn(means[lane], token);
            }
        }
    }
}

/* The streams lie one after another, and are checked after each round. In one round a cursor cannot pass
 * their end by more than `count` bytes. */
static bool fetch_tokens(uint8_t *tokens, size_t count, const uint8_t *const starts[CONTEXTS_MAX + 1],
                         unsigned bits) {
    const uint8_t *cursors[CONTEXTS_MAX];
    memcpy(cursors, starts, sizeof *cursors << bits);
    for (size_t round = 0; round < count; round += ROUND_TOKENS) {
        if (count - round >= ROUND_TOKENS) {
            fetch_round(tokens + round, ROUND_TOKENS, cursors, bits);
        } else {
            fetch_round(tokens + round, count - round, cursors, bits);
        }
        for (size_t context = 0; context < 1U << bits; context++) {
            if (cursors[context] > starts[context + 1]) {
                return false;
            }
        }
    }
    return true;
}

hfl_status hfl_read_run_tokens(const hfl_block_decoder *blocks, hfl_sections_reader *in, uint8_t *tokens,
                               size_t count, uint8_t *scratch) {
    const unsigned bits = hfl_read_byte(&in->fields);
    if (bits > CONTEXT_BITS_MAX) {
        return HFL_ERROR_CORRUPT;
    }
    const uint8_t *starts[CONTEXTS_MAX + 1] = {scratch};
    size_t total = 0;
    for (size_t context = 0; context < 1U << bits; context++) {
        const size_t size = hfl_read_varint(&in->fields);
        const hfl_status status = in->fields.failed || size > count - total
                                      ? HFL_ERROR_CORRUPT
                                      : hfl_stream_decode(blocks, in, scratch + total, size);
        if (status != HFL_OK) {
            return status;
        }
        total += size;
        starts[context + 1] = scratch + total;
    }
    if (total != count || hfl_largest_byte(scratch, count) >= HFL_RUN_TOKENS) {
        return HFL_ERROR_CORRUPT;
    }
    memset(scratch + count, 0, hfl_min(count, ROUND_TOKENS));
    return fetch_tokens(tokens, count, starts, bits) ? HFL_OK : HFL_ERROR_CORRUPT;
}
