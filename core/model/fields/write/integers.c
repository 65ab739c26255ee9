#include "model/fields/write/integers.h"

enum {
    /* Buckets leave the other tokens to favourites, unless they can do without extra bits. */
    BUCKETS_MAX = 176,
    /* Each token in use costs a place in a Huffman table, so short columns get coarse buckets. */
    VALUES_PER_BUCKET = 8,
    BUCKETS_MIN = 32,
    /* A floor under the extra bits may waste one bit in this many integers, of which every few are looked at.
     */
    WASTE_SHARE = 16,
    FLOOR_STEP = 3,
    /* A favourite occurs this often in the sample, and this many times as often as the rest of its bucket. */
    FAVOURITE_COUNT_MIN = 3,
    FAVOURITE_EXCESS = 3,
    FAVOURITE_PRICE = 24,
    /* With this many extra bits for each, tokens are too noisy for a search for matches to pay. */
    NOISY_BITS = 3,
    /* The extra bits of a sample, and what the kernel may write after them. */
    SAMPLE_EXTRAS_SIZE = HFL_INTEGER_SAMPLES_MAX * HFL_EXTRA_BITS_MAX / 8 + 8
};

/* It includes 0. */
typedef struct {
    int64_t low;
    int64_t high;
} range;

typedef struct {
    hfl_token_index index;
    /* What a sample gives. */
    uint8_t tokens[HFL_INTEGER_SAMPLES_MAX];
    uint8_t extras[SAMPLE_EXTRAS_SIZE];
    uint32_t token_counts[HFL_TOKENS];
    uint64_t extra_bits;
    /* While favourites are sought: the sampled integer that leads in each slot, and by how many. */
    uint16_t leaders[HFL_FAVOURITE_SLOTS];
    uint16_t leads[HFL_FAVOURITE_SLOTS];
} token_design;

static range widened(range all, int64_t low, int64_t high) {
    return (range){low < all.low ? low : all.low, high > all.high ? high : all.high};
}

static range range_of(const uint64_t *integers, size_t count) {
    range all = {0, 0};
    for (size_t i = 0; i < count; i++) {
        /* Seldom true, and quicker than two chains of conditional moves. */
        if (HFL_UNLIKELY(integers[i] - (uint64_t)all.low > (uint64_t)(all.high - all.low))) {
            all = widened(all, (int64_t)integers[i], (int64_t)integers[i]);
        }
    }
    return all;
}

static bool needs_extra_bits(range all) {
    return all.high - all.low >= HFL_TOKENS;
}

static size_t count_buckets(hfl_token_code *code, range all) {
    unsigned bits;
    code->negative_count = (unsigned)-hfl_bucket_of((uint64_t)all.low, code->buckets, &bits);
    return code->negative_count + (size_t)hfl_bucket_of((uint64_t)all.high, code->buckets, &bits) + 1;
}

/* The most extra bits that nearly all integers can be given without waste. */
static unsigned highest_floor(const uint64_t *sample, size_t samples) {
    uint16_t by_length[64] = {0};
    for (size_t i = 0; i < samples; i += FLOOR_STEP) {
        const uint64_t magnitude = sample[i] ^ (0 - (sample[i] >> 63));
        by_length[63 - __builtin_clzll(2 * magnitude + 1)]++;
    }
    unsigned floor = 0;
    for (size_t shorter = by_length[0], waste = shorter; waste <= samples / FLOOR_STEP / WASTE_SHARE;
         waste += shorter) {
        shorter += by_length[++floor];
    }
    return floor;
}

/* Takes the finest buckets that there are tokens for, and returns their number. */
static size_t choose_buckets(hfl_token_code *code, const uint64_t *sample, size_t samples, size_t count,
                             range all) {
    code->favourite_count = 0;
    code->buckets = (hfl_buckets){HFL_PRECISION_MAX, 0};
    if (!needs_extra_bits(all)) {
        return count_buckets(code, all);
    }
    const size_t most = hfl_min(BUCKETS_MIN + count / VALUES_PER_BUCKET, BUCKETS_MAX);
    const unsigned floor = highest_floor(sample, samples);
    code->buckets.floor = floor;
    while (count_buckets(code, all) > most && code->buckets.precision > 0) {
        code->buckets.precision--;
    }
    for (code->buckets.floor = 0; code->buckets.floor < floor && count_buckets(code, all) > most;) {
        code->buckets.floor++;
    }
    return count_buckets(code, all);
}

static void pack_sample(const hfl_kernels *kernels, token_design *design, const uint64_t *sample,
                        size_t samples) {
    design->extra_bits =
        kernels->fields.pack_integers(design->tokens, design->extras, sample, samples, &design->index);
    memset(design->token_counts, 0, sizeof design->token_counts);
    for (size_t i = 0; i < samples; i++) {
        design->token_counts[design->tokens[i]]++;
    }
}

/* Lists the slots whose leaders stand out from their buckets. The sample has been packed without favourites.
 */
static size_t find_leaders(token_design *design, const uint64_t *sample, size_t samples, uint16_t *slots) {
    memset(design->leads, 0, sizeof design->leads);
    memset(design->leaders, 0, sizeof design->leaders);
    for (size_t i = 0; i < samples; i++) {
        const size_t slot = hfl_favourite_slot(sample[i]);
        const size_t leader =
            design->leaders[slot] ^ ((design->leaders[slot] ^ i) & (0 - (size_t)(design->leads[slot] == 0)));
        design->leaders[slot] = (uint16_t)leader;
        design->leads[slot] += (uint16_t)(2 * (sample[leader] == sample[i]) - 1);
    }
    size_t frequent = 0;
    for (size_t slot = 0; slot < HFL_FAVOURITE_SLOTS; slot++) {
        slots[frequent] = (uint16_t)slot;
        frequent += design->leads[slot] >= FAVOURITE_COUNT_MIN;
    }
    size_t count = 0;
    for (size_t i = 0; i < frequent; i++) {
        const size_t leader = design->leaders[slots[i]];
        const uint64_t lead = design->leads[slots[i]];
        const uint64_t rest = design->token_counts[design->tokens[leader]] - lead;
        unsigned bits;
        hfl_bucket_of(sample[leader], design->index.code.buckets, &bits);
        slots[count] = slots[i];
        count += bits > 0 && lead >= (FAVOURITE_EXCESS * rest >> bits) + FAVOURITE_COUNT_MIN;
    }
    return count;
}

static void choose_favourites(token_design *design, const uint64_t *sample, size_t samples, size_t most) {
    uint16_t slots[HFL_INTEGER_SAMPLES_MAX / FAVOURITE_COUNT_MIN + 1];
    size_t count = find_leaders(design, sample, samples, slots);
    for (size_t least = FAVOURITE_COUNT_MIN + 1; count > most; least++) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            slots[kept] = slots[i];
            kept += design->leads[slots[i]] >= least;
        }
        count = kept;
    }
    memset(design->index.favourite_in, 0, sizeof design->index.favourite_in);
    for (size_t i = 0; i < count; i++) {
        design->index.favourite_in[slots[i]] = (uint8_t)i;
        design->index.code.favourites[i] = sample[design->leaders[slots[i]]];
    }
    design->index.code.favourite_count = (unsigned)count;
}

/* For `count` integers in the range. This leaves the sample packed without favourites. */
static token_design *design_tokens(hfl_table_writer *table, const uint64_t *sample, size_t samples,
                                   size_t count, range all) {
    token_design *design = hfl_borrow(table, sizeof *design);
    if (design != NULL) {
        const size_t buckets = choose_buckets(&design->index.code, sample, samples, count, all);
        pack_sample(table->into->kernels, design, sample, samples);
        if (needs_extra_bits(all)) {
            choose_favourites(design, sample, samples, HFL_TOKENS - buckets);
        }
    }
    return design;
}

size_t hfl_price_residuals(hfl_table_writer *table, const uint64_t *sample, size_t samples, size_t count) {
    uint8_t *borrowed = table->into->scratch->at;
    token_design *design = design_tokens(table, sample, samples, count, range_of(sample, samples));
    table->into->scratch->at = borrowed;
    if (design == NULL) {
        return 0;
    }
    const size_t favourites = design->index.code.favourite_count;
    if (favourites != 0) {
        pack_sample(table->into->kernels, design, sample, samples);
    }
    const size_t bits = (size_t)design->extra_bits + hfl_entropy_bits(table, design->token_counts);
    return hfl_scale(bits, count, samples) + FAVOURITE_PRICE * favourites;
}

/* In zigzag order, as a varint of up to ten bytes. */
static void write_signed(hfl_writer *description, uint64_t integer) {
    uint64_t zigzag = integer << 1 ^ (0 - (integer >> 63));
    for (; zigzag >= 0x80; zigzag >>= 7) {
        hfl_write_byte(description, (uint8_t)zigzag | 0x80U);
    }
    hfl_write_byte(description, (unsigned)zigzag);
}

static void write_code(hfl_writer *description, const hfl_token_code *code, uint64_t base, bool summed) {
    hfl_write_byte(description, code->buckets.precision | (summed ? HFL_SUMMED_FLAG : 0));
    hfl_write_byte(description, code->buckets.floor);
    write_signed(description, base);
    hfl_write_byte(description, code->negative_count);
    hfl_write_byte(description, code->favourite_count);
    for (unsigned i = 0; i < code->favourite_count; i++) {
        write_signed(description, code->favourites[i]);
    }
}

/* Returns the bytes of extra bits. */
static size_t write_tokens(hfl_table_writer *table, uint8_t *restrict tokens, const uint64_t *integers,
                           size_t count, const hfl_token_index *index, range all) {
    if (!needs_extra_bits(all)) {
        for (size_t i = 0; i < count; i++) {
            tokens[i] = (uint8_t)(integers[i] - (uint64_t)all.low);
        }
        return 0;
    }
    const size_t bits_max = 64 - (size_t)__builtin_clzll((uint64_t)(all.high - all.low));
    uint8_t *extras = hfl_borrow(table, count * bits_max / 8 + 1);
    if (extras == NULL) {
        return 0;
    }
    const size_t size =
        hfl_divide_up(table->into->kernels->fields.pack_integers(tokens, extras, integers, count, index), 8);
    hfl_write_bytes(&table->into->header.bulk, extras, size);
    return size;
}

void hfl_write_residuals(hfl_table_writer *table, const uint64_t *residuals, size_t count, uint64_t base,
                         bool summed) {
    uint8_t *borrowed = table->into->scratch->at;
    const size_t samples = hfl_integer_samples(count);
    uint8_t *tokens = hfl_add_stream(table, count);
    uint64_t *sample = hfl_borrow(table, samples * sizeof *sample);
    for (size_t i = 0; sample != NULL && i < samples; i++) {
        sample[i] = residuals[hfl_sample_place(i, samples, count)];
    }
    const range all = range_of(residuals, count);
    const token_design *design = design_tokens(table, sample, samples, count, all);
    if (design != NULL) {
        const size_t extras_size = write_tokens(table, tokens, residuals, count, &design->index, all);
        write_code(hfl_description(table), &design->index.code, base, summed);
        hfl_write_varint(hfl_description(table), extras_size);
        hfl_weigh(table, extras_size);
        table->into->streams[table->into->count - 1].fresh = 8 * extras_size >= NOISY_BITS * count;
    }
    table->into->scratch->at = borrowed;
}
