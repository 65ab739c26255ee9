#include "model/matches/prices.h"

#include "kernels/cost.h"

enum {
    /* Prices follow the counts soon at first, and then once a batch. */
    FIRST_UPDATE = 32,
    /* A stream's counts are halved when they add up to more, so that they forget. Literals drift fastest. */
    MEMORY = 1 << 16,
    LITERAL_MEMORY = 1 << 12,
    /* What one chosen symbol adds to its count, against the 1 that every symbol starts from. */
    WEIGHT = 4,
    LITERAL_FIELDS = HFL_TOKEN_LITERALS_FULL + 1,
    VARINT_PRICE = 8 * HFL_PRICE_BIT,
    /* A sequence also costs time to decode, and is not worth it for the last bit. */
    SEQUENCE_PRICE = HFL_PRICE_BIT,
    /* A cut must save this much for each byte that it gives up. */
    CUT_BYTE_PRICE = 5 * HFL_PRICE_BIT / 16
};

/* A Huffman code has no word under one bit. */
static uint16_t price_of_share(uint32_t count, uint32_t total) {
    const uint32_t price =
        (hfl_log2_fixed(total) - hfl_log2_fixed(count)) >> (HFL_LOG2_SHIFT - HFL_PRICE_SHIFT);
    return (uint16_t)hfl_min(hfl_max(price, HFL_PRICE_BIT), (HFL_CODE_LENGTH_MAX + 1) * HFL_PRICE_BIT);
}

static void update_stream(hfl_stream_prices *stream, uint32_t memory) {
    uint32_t total = 0;
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        total += stream->counts[symbol];
    }
    const unsigned shift = hfl_bit_width(total / memory);
    total = (total >> shift) + HFL_SYMBOLS;
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        stream->counts[symbol] >>= shift;
        stream->prices[symbol] = price_of_share(stream->counts[symbol] + 1, total);
    }
}

/* The price of what a length of `value` has beyond a token's field. */
static uint32_t price_of_extra(const hfl_stream_prices *extras, size_t value, size_t full) {
    if (value < full) {
        return 0;
    }
    const size_t extra = hfl_min(value - full, HFL_EXTRA_FULL);
    return extras->prices[extra] + (extra == HFL_EXTRA_FULL ? VARINT_PRICE : 0U);
}

/* A literal length is paid for before its token is known, at the price of its field over all tokens. */
static void update_literal_lengths(hfl_prices *prices, uint32_t field_prices[LITERAL_FIELDS]) {
    uint32_t counts[LITERAL_FIELDS] = {0};
    uint32_t total = 0;
    for (size_t token = 0; token < HFL_SYMBOLS; token++) {
        const uint32_t count = prices->streams[HFL_STREAM_TOKENS].counts[token] + 1;
        counts[token % LITERAL_FIELDS] += count;
        total += count;
    }
    for (size_t field = 0; field < LITERAL_FIELDS; field++) {
        field_prices[field] = price_of_share(counts[field], total);
    }
    const hfl_stream_prices *extras = &prices->streams[HFL_STREAM_LITERAL_EXTRAS];
    for (size_t length = 0; length < HFL_PRICED_LENGTHS; length++) {
        prices->literal_lengths[length] = (uint16_t)(field_prices[hfl_min(length, HFL_TOKEN_LITERALS_FULL)] +
                                                     price_of_extra(extras, length, HFL_TOKEN_LITERALS_FULL));
    }
}

static void update_match_lengths(hfl_prices *prices, const uint32_t field_prices[LITERAL_FIELDS]) {
    const hfl_stream_prices *extras = &prices->streams[HFL_STREAM_MATCH_EXTRAS];
    for (size_t value = 0; value + HFL_MATCH_LENGTH_MIN < HFL_PRICED_LENGTHS; value++) {
        const uint16_t *tokens = prices->streams[HFL_STREAM_TOKENS].prices +
                                 (hfl_min(value, HFL_TOKEN_MATCH_FULL) << HFL_TOKEN_MATCH_SHIFT);
        const uint32_t common =
            SEQUENCE_PRICE + field_prices[0] + price_of_extra(extras, value, HFL_TOKEN_MATCH_FULL);
        for (size_t others = 0; others < 1 << HFL_TOKEN_MATCH_SHIFT; others++) {
            prices->match_lengths[others][value + HFL_MATCH_LENGTH_MIN] =
                (uint16_t)(common + tokens[others] - field_prices[others % LITERAL_FIELDS]);
        }
    }
}

static void update_cuts(hfl_prices *prices) {
    const uint16_t *length_prices = prices->match_lengths[0];
    for (size_t length = HFL_MATCH_LENGTH_MIN; length < HFL_CUT_LENGTHS; length++) {
        size_t best = (size_t)length_prices[length] << 8; /* the price above the cut */
        for (size_t cut = hfl_min(prices->cut_max, length - HFL_MATCH_LENGTH_MIN); cut > 0; cut--) {
            best = hfl_min(best, (length_prices[length - cut] + cut * CUT_BYTE_PRICE) << 8 | cut);
        }
        prices->cuts[length] = (uint8_t)best;
    }
}

static void update(hfl_prices *prices) {
    update_stream(&prices->literals, LITERAL_MEMORY);
    for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS; stream++) {
        update_stream(&prices->streams[stream], MEMORY);
    }
    uint32_t field_prices[LITERAL_FIELDS];
    update_literal_lengths(prices, field_prices);
    update_match_lengths(prices, field_prices);
    update_cuts(prices);
}

static void count_bytes(hfl_stream_prices *stream, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        stream->counts[bytes[i]] += WEIGHT;
    }
}

/* Before anything is chosen: literals like the content, and short lengths and recent offsets likelier. */
static void guess_counts(hfl_prices *prices, const uint8_t *content, size_t size) {
    prices->groups->blocks->kernels->entropy.histogram(prices->literals.counts, content,
                                                       hfl_min(size, LITERAL_MEMORY));
    for (uint32_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS; stream++) {
            prices->streams[stream].counts[symbol] = 0;
        }
        prices->streams[HFL_STREAM_TOKENS].counts[symbol] = 32 / (2 + (symbol >> HFL_TOKEN_MATCH_SHIFT));
        prices->streams[HFL_STREAM_LITERAL_EXTRAS].counts[symbol] = 128 / (1 + symbol);
        prices->streams[HFL_STREAM_CLASSES].counts[symbol] =
            symbol < 2 * HFL_CLASS_NEAR ? 64 / (1 + symbol % HFL_CLASS_NEAR) : 0;
    }
}

void hfl_prices_start(hfl_prices *prices, const hfl_group_writer *groups, const uint8_t *content, size_t size,
                      size_t cut_max) {
    prices->groups = groups;
    prices->cut_max = cut_max;
    memset(prices->cuts, 0, sizeof prices->cuts);
    prices->update_after = FIRST_UPDATE;
    hfl_batch_start(&prices->pending);
    guess_counts(prices, content, size);
    update(prices);
}

/* Counts the very bytes that the pending sequences will be stored as. It spells them out in the spare room
 * of the group's streams, whose cursors stay. */
static void count_pending(hfl_prices *prices) {
    hfl_writer streams[HFL_SEQUENCE_STREAMS];
    memcpy(streams, prices->groups->streams, sizeof streams);
    prices->groups->blocks->kernels->match.split(streams, &prices->pending);
    hfl_batch_advance(&prices->pending);
    for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS; stream++) {
        const uint8_t *bytes = prices->groups->streams[stream].at;
        count_bytes(&prices->streams[stream], bytes, (size_t)(streams[stream].at - bytes));
    }
}

void hfl_prices_learn(hfl_prices *prices, const uint8_t *literals, size_t literal_length, hfl_match match) {
    count_bytes(&prices->literals, literals, literal_length);
    hfl_batch_append(&prices->pending, literal_length, match.length, match.offset);
    if (prices->pending.count == prices->update_after) {
        count_pending(prices);
        update(prices);
        prices->update_after = hfl_min(prices->update_after + FIRST_UPDATE, HFL_BATCH_SEQUENCES);
    }
}
