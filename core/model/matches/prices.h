/* What each symbol of each stream costs, judged by how often the parser has chosen it lately. */
#ifndef HFL_MODEL_MATCHES_PRICES_H
#define HFL_MODEL_MATCHES_PRICES_H

#include "model/matches/groups.h"

enum {
    /* Prices count in units of 2^-HFL_PRICE_SHIFT bits. */
    HFL_PRICE_SHIFT = 4,
    HFL_PRICE_BIT = 1 << HFL_PRICE_SHIFT,
    /* A match from this close behind must wait for the stores before it, which takes several times as long
     * as a whole sequence otherwise does. Tables are full of such matches, so the wait has a price.
     * A long match takes longer than the wait anyway. */
    HFL_WAITING_OFFSETS = 32,
    HFL_WAITING_LENGTH_MAX = 32,
    HFL_WAITING_PRICE = 8 * HFL_PRICE_BIT,
    /* Longer lengths all take a varint, and cost the same as the last of these. */
    HFL_PRICED_LENGTHS = HFL_LONG_MATCH + 1,
    /* Longer matches are too rare to have favourite lengths. */
    HFL_CUT_LENGTHS = 96
};

typedef struct {
    uint32_t counts[HFL_SYMBOLS];
    uint16_t prices[HFL_SYMBOLS];
} hfl_stream_prices;

typedef struct {
    /* The sequences that have been chosen but not yet counted. */
    hfl_sequence_batch pending;
    size_t update_after;
    const hfl_group_writer *groups;
    hfl_stream_prices literals;
    hfl_stream_prices streams[HFL_SEQUENCE_STREAMS];
    /* What it costs to say that there are so many literals, whichever match follows them. */
    uint16_t literal_lengths[HFL_PRICED_LENGTHS];
    /* By the other fields of the token, then by length: what a match adds to the price of its literal length,
     * offset apart. It includes the empty literal length that starts after it. */
    uint16_t match_lengths[1 << HFL_TOKEN_MATCH_SHIFT][HFL_PRICED_LENGTHS];
    /* By length: how many bytes shorter a match is much cheaper, as where a table's fields end; or 0. */
    uint8_t cuts[HFL_CUT_LENGTHS + 1];
    size_t cut_max;
} hfl_prices;

void hfl_prices_start(hfl_prices *prices, const hfl_group_writer *groups, const uint8_t *content, size_t size,
                      size_t cut_max);

/* Takes note of a sequence that was chosen. */
void hfl_prices_learn(hfl_prices *prices, const uint8_t *literals, size_t literal_length, hfl_match match);

static inline uint32_t hfl_price_of_literal_length(const hfl_prices *prices, size_t length) {
    return prices->literal_lengths[hfl_min(length, HFL_PRICED_LENGTHS - 1)];
}

/* `fields` are the token's other bits. */
static inline uint32_t hfl_price_of_match_length(const hfl_prices *prices, size_t fields, size_t length) {
    return prices->match_lengths[fields][hfl_min(length, HFL_PRICED_LENGTHS - 1)];
}

static inline size_t hfl_cut_for(const hfl_prices *prices, size_t length) {
    return prices->cuts[hfl_min(length, HFL_CUT_LENGTHS)];
}

static inline uint32_t hfl_price_of_waiting(uint32_t offset, size_t length) {
    return offset < HFL_WAITING_OFFSETS && length <= HFL_WAITING_LENGTH_MAX ? HFL_WAITING_PRICE : 0;
}

/* Repeating the offset of the sequence `back` places before. */
static inline uint32_t hfl_price_of_repeat(const hfl_prices *prices, size_t back) {
    return back == 1 ? 0 : prices->streams[HFL_STREAM_CLASSES].prices[back - 1];
}

static inline uint32_t hfl_price_of_offset(const hfl_prices *prices, uint32_t offset) {
    const uint16_t *classes = prices->streams[HFL_STREAM_CLASSES].prices;
    const uint32_t low = prices->streams[HFL_STREAM_LOW_BYTES].prices[(offset - 1) & 0xFF];
    if (offset <= HFL_NEAR_OFFSETS) {
        return low + classes[HFL_CLASS_NEAR + ((offset - 1) >> 8)];
    }
    const uint32_t far = offset - 1 - HFL_NEAR_OFFSETS;
    return low + classes[HFL_CLASS_FAR + (far >> 16)] +
           prices->streams[HFL_STREAM_HIGH_BYTES].prices[far >> 8 & 0xFF];
}

#endif
