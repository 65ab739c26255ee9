/* Packs 64 symbols a step, with no scalar work but advancing the output.
 *
 * Each 64-bit word joins the codewords of 8 symbols, first bit highest. A running sum of the lengths tells
 * each word its phase: how many bits of a byte the words before it left unfinished. It takes those bits in
 * front of its own, and then the finished bytes of all words are compressed together and stored.
 *
 * Codewords are handled inverted, because an inverted canonical codeword is below 256 however long it is.
 * Each store writes 64 bytes, which is what HFL_PACK_MARGIN is for. */
#include "simd/avx512/entropy.h"
#include "simd/avx512/lookup.h"

typedef struct {
    vec512 lengths[4];
    vec512 inverted_codewords[4];
} code_tables;

typedef struct {
    uint8_t *at;
    vec512 position; /* of the next bit, in every word */
    vec512 starts;   /* the position at which each word of the last step began */
    vec512 tails;    /* the last bits of each word of the last step, lowest */
} packer;

/* Two codewords joined, last bit lowest, for each quarter of a word. Higher bits hold anything. */
typedef struct {
    vec512 bits[4];
    vec512 lengths[4];
} joined_pairs;

HFL_INLINE joined_pairs join_pairs(vec512 codewords, vec512 lengths) {
    const vec512 first = simde_mm512_and_si512(codewords, simde_mm512_set1_epi16(0xFF));
    const vec512 second = simde_mm512_srli_epi16(codewords, 8);
    const vec512 second_length = simde_mm512_srli_epi16(lengths, 8);
    const vec512 low = funnel_left_16(first, simde_mm512_setzero_si512(), second_length);
    const vec512 low_16 = simde_mm512_or_si512(low, second);
    const vec512 high_16 = funnel_left_16(simde_mm512_setzero_si512(), first, second_length);
    const vec512 even = simde_mm512_mask_blend_epi16(0xAAAAAAAA, low_16, simde_mm512_slli_epi32(high_16, 16));
    const vec512 odd = simde_mm512_mask_blend_epi16(0xAAAAAAAA, simde_mm512_srli_epi32(low_16, 16), high_16);
    const vec512 sums = simde_mm512_maddubs_epi16(lengths, simde_mm512_set1_epi8(1));
    return (joined_pairs){{even, odd, simde_mm512_srli_epi64(even, 32), simde_mm512_srli_epi64(odd, 32)},
                          {sums, simde_mm512_srli_epi64(sums, 16), simde_mm512_srli_epi64(sums, 32),
                           simde_mm512_srli_epi64(sums, 48)}};
}

/* Puts pairs `first` and `first + 1` in front of `word`. */
HFL_INLINE vec512 prepend_four(vec512 word, const joined_pairs *pairs, size_t first) {
    word = funnel_right_64(word, pairs->bits[first + 1], pairs->lengths[first + 1]);
    return funnel_right_64(word, pairs->bits[first], pairs->lengths[first]);
}

/* Moves the position past words of these sizes, and returns the phase of each. */
HFL_INLINE vec512 advance(packer *out, vec512 sizes) {
    /* Word k gathers the sizes of words 0 to k, and adds them up. */
    const vec512 gathered =
        simde_mm512_maskz_permutexvar_epi8(0xFF7F3F1F0F070301, every_word(0x3830282018100800), sizes);
    const vec512 ends =
        simde_mm512_add_epi64(out->position, simde_mm512_sad_epu8(gathered, simde_mm512_setzero_si512()));
    out->position = simde_mm512_permutexvar_epi64(every_word(7), ends);
    out->starts = simde_mm512_sub_epi64(ends, sizes);
    return simde_mm512_and_si512(out->starts, every_word(7));
}

/* For each word, the tail of the one before. Eight codewords are at least the 7 bits that it may need. */
HFL_INLINE vec512 pass_tails(packer *out, vec512 tails) {
    const vec512 before =
        simde_mm512_permutex2var_epi64(out->tails, constant_words(7, 8, 9, 10, 11, 12, 13, 14), tails);
    out->tails = tails;
    return before;
}

/* `bytes` are in the order of the stream; each byte of `fills` says how many bits its word has. */
HFL_INLINE void store_finished_bytes(packer *out, vec512 bytes, vec512 fills) {
    const uint64_t finished = simde_mm512_cmpgt_epi8_mask(fills, every_word(0x3F372F271F170F07));
    simde_mm512_storeu_si512(out->at,
                             compress_bytes(finished, simde_mm512_xor_si512(bytes, every_word(UINT64_MAX))));
    out->at += __builtin_popcountll(finished);
}

/* Every size is at most 64. */
HFL_INLINE void append_eights(packer *out, const joined_pairs *pairs, vec512 sizes) {
    const vec512 words = prepend_four(prepend_four(simde_mm512_setzero_si512(), pairs, 2), pairs, 0);
    const vec512 phases = advance(out, sizes);
    const vec512 placed = funnel_right_64(words, pass_tails(out, rotate_left_64(words, sizes)), phases);
    store_finished_bytes(
        out, simde_mm512_shuffle_epi8(placed, places_in_lanes(0x0001020304050607, 0x08090A0B0C0D0E0F)),
        simde_mm512_shuffle_epi8(simde_mm512_add_epi64(phases, sizes),
                                 places_in_lanes(0, 0x0808080808080808)));
}

/* For longer codewords: each word in two halves of at most 44 bits. */
HFL_INLINE void append_fours(packer *out, const joined_pairs *pairs, vec512 sizes) {
    const vec512 first = prepend_four(simde_mm512_setzero_si512(), pairs, 0);
    const vec512 second = prepend_four(simde_mm512_setzero_si512(), pairs, 2);
    /* Only the lowest byte of these sizes and fills is meaningful, and no more is used. */
    const vec512 first_sizes = simde_mm512_add_epi8(pairs->lengths[0], pairs->lengths[1]);
    const vec512 second_sizes = simde_mm512_sub_epi8(sizes, first_sizes);
    const vec512 both = funnel_right_64(second, rotate_left_64(first, first_sizes), every_word(8));
    const vec512 tails = rotate_left_64(both, simde_mm512_add_epi8(second_sizes, every_word(8)));

    const vec512 first_phases = advance(out, sizes);
    const vec512 first_fills = simde_mm512_add_epi8(first_phases, first_sizes);
    const vec512 first_placed = funnel_right_64(first, pass_tails(out, tails), first_phases);
    const vec512 second_phases = simde_mm512_and_si512(first_fills, every_word(7));
    const vec512 second_fills = simde_mm512_add_epi8(second_phases, second_sizes);
    const vec512 second_placed =
        funnel_right_64(second, rotate_left_64(first_placed, first_fills), second_phases);

    const uint64_t step = 0x0808080808080808;
    const vec512 alternating =
        constant_words(0, 8 * step, step, 9 * step, 2 * step, 10 * step, 3 * step, 11 * step);
    HFL_UNROLL
    for (uint64_t half = 0; half < 2; half++) {
        const vec512 fill_places = simde_mm512_add_epi8(alternating, every_word(4 * half * step));
        const vec512 places = simde_mm512_add_epi8(fill_places, every_word(0x0001020304050607));
        store_finished_bytes(out, simde_mm512_permutex2var_epi8(first_placed, places, second_placed),
                             simde_mm512_permutex2var_epi8(first_fills, fill_places, second_fills));
    }
}

HFL_INLINE void append(packer *out, vec512 codewords, vec512 lengths, bool try_eights) {
    const joined_pairs pairs = join_pairs(codewords, lengths);
    const vec512 sizes = simde_mm512_sad_epu8(lengths, simde_mm512_setzero_si512());
    if (try_eights && HFL_LIKELY(simde_mm512_cmpgt_epi64_mask(sizes, every_word(64)) == 0)) {
        append_eights(out, &pairs, sizes);
    } else {
        append_fours(out, &pairs, sizes);
    }
}

/* Sets the marks from `lane` on that fall among the 64 symbols just packed. Returns the next lane. */
HFL_INLINE size_t set_marks(hfl_lanes *lanes, size_t lane, size_t packed, vec512 word_starts,
                            const uint8_t *src, const hfl_byte_code *code) {
    uint64_t starts[8];
    simde_mm512_storeu_si512(starts, word_starts);
    for (; lane < lanes->count && lane * lanes->stride < packed; lane++) {
        const size_t symbol = lane * lanes->stride;
        uint32_t mark = (uint32_t)starts[symbol % 64 / 8];
        HFL_NO_UNROLL
        for (size_t i = symbol - symbol % 8; i < symbol; i++) {
            mark += code->lengths[src[i]];
        }
        lanes->marks[lane] = mark;
    }
    return lane;
}

/* The last 0 to 63 symbols, followed by zero bits that push out the last byte. Those could take the stores
 * past the margin, so they go by way of a buffer. Returns the length of the bitstream. */
HFL_INLINE uint32_t append_rest(packer *out, const code_tables *tables, const uint8_t *src, size_t count,
                                uint8_t *bits) {
    const vec512 symbols = load_first_bytes(src, count);
    const vec512 codewords = simde_mm512_mask_blend_epi8(
        low_mask(count), simde_mm512_set1_epi8(0x7F), look_up_256(tables->inverted_codewords, symbols, true));
    const vec512 lengths = simde_mm512_mask_blend_epi8(low_mask(count), simde_mm512_set1_epi8(7),
                                                       look_up_256(tables->lengths, symbols, true));
    uint8_t *at = out->at;
    uint8_t rest[128];
    out->at = rest;
    append(out, codewords, lengths, false);
    const size_t length = (size_t)((vec512_u64)out->position)[0] - 7 * (64 - count);
    uint8_t *const end = bits + hfl_divide_up(length, 8);
    store_first_bytes(at, simde_mm512_loadu_si512(rest), (size_t)(end - at));
    if (end - at > 64) {
        store_first_bytes(at + 64, simde_mm512_loadu_si512(rest + 64), (size_t)(end - at) - 64);
    }
    out->at = end;
    return (uint32_t)length;
}

HFL_INLINE void pack_lanes(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code,
                           const code_tables *tables, bool upper_half, bool try_eights) {
    const size_t whole = lanes->symbols / 64 * 64;
    const vec512 zero = simde_mm512_setzero_si512();
    packer out = {bits, zero, zero, zero};
    size_t lane = 0;
    for (size_t packed = 0; packed < whole;) {
        const size_t stop = hfl_min(lane * lanes->stride + 1, whole);
        HFL_NO_UNROLL
        do {
            const vec512 symbols = simde_mm512_loadu_si512(src + packed);
            append(&out, look_up_256(tables->inverted_codewords, symbols, upper_half),
                   look_up_256(tables->lengths, symbols, upper_half), try_eights);
            packed += 64;
        } while (packed < stop);
        lane = set_marks(lanes, lane, packed, out.starts, src, code);
    }
    lanes->marks[lanes->count] = append_rest(&out, tables, src + whole, lanes->symbols - whole, bits);
    set_marks(lanes, lane, lanes->symbols, out.starts, src, code);
}

HFL_INLINE code_tables load_tables(const hfl_byte_code *code) {
    const vec512 even_places = simde_mm512_add_epi8(byte_places(), byte_places());
    /* The low `length` bits, for lengths 0 to 15. */
    const vec512 masks = simde_mm512_broadcast_i32x4(simde_mm_set_epi64x(-1, 0x7F3F1F0F07030100));
    code_tables tables;
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        const uint16_t *codewords = code->codewords + 64 * i;
        const vec512 low_bytes = simde_mm512_permutex2var_epi8(
            simde_mm512_loadu_si512(codewords), even_places, simde_mm512_loadu_si512(codewords + 32));
        tables.lengths[i] = simde_mm512_loadu_si512(code->lengths + 64 * i);
        tables.inverted_codewords[i] =
            simde_mm512_andnot_si512(low_bytes, simde_mm512_shuffle_epi8(masks, tables.lengths[i]));
    }
    return tables;
}

void hfl_avx512_pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code) {
    const code_tables tables = load_tables(code);
    const vec512 upper_lengths = simde_mm512_or_si512(tables.lengths[2], tables.lengths[3]);
    /* From about 6.5 bits a symbol, eight of them overflow a word too often for the branch predictor. */
    const bool short_on_average = 2 * (size_t)lanes->marks[lanes->count] < 13 * lanes->symbols;
    if (!short_on_average) {
        pack_lanes(bits, lanes, src, code, &tables, true, false);
    } else if (simde_mm512_test_epi64_mask(upper_lengths, upper_lengths) != 0) {
        pack_lanes(bits, lanes, src, code, &tables, true, true);
    } else {
        pack_lanes(bits, lanes, src, code, &tables, false, true);
    }
}
