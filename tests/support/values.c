#include "support/values.h"

#include <stdlib.h>

#include "base/bytes.h"
#include "corpus/corpus.h"
#include "corpus/random.h"
#include "kernels/filter.h"

enum {
    NORMAL_BITS = 17,
    STEP_ROWS = 16,
    CHANNELS_MAX = 32
};

/* The sum of four uniform numbers: below 2^NORMAL_BITS in size. */
static int32_t about_normal(corpus_random *random) {
    const uint64_t bits = corpus_random_next(random);
    int32_t sum = 0;
    for (unsigned i = 0; i < 4; i++) {
        sum += (int32_t)(bits >> 16 * i & 0xFFFF) - 0x7FFF;
    }
    return sum / 2 * 2 - 1;
}

/* Cuts the last value short at `size`. */
static void store(uint8_t *dst, size_t at, size_t size, uint64_t value, unsigned width) {
    for (unsigned k = 0; k < width && at + k < size; k++) {
        dst[at + k] = (uint8_t)(value >> 8 * k);
    }
}

void generate_floats(uint8_t *dst, size_t size, unsigned width) {
    const unsigned exponent_bits = width == 2 ? 5 : width == 4 ? 8 : 11;
    const unsigned fraction_bits = 8 * width - 1 - exponent_bits;
    const unsigned bias = (1U << (exponent_bits - 1)) - 1;
    corpus_random random = {width};
    for (size_t at = 0; at < size; at += width) {
        const int32_t normal = about_normal(&random);
        const uint32_t magnitude = (uint32_t)(normal < 0 ? -normal : normal);
        const uint64_t exponent = bias + hfl_bit_width(magnitude) - (NORMAL_BITS - 3);
        const uint64_t fraction = corpus_random_next(&random) >> (64 - fraction_bits);
        store(dst, at, size, (uint64_t)(normal < 0) << (8 * width - 1) | exponent << fraction_bits | fraction,
              width);
    }
}

void generate_integers(uint8_t *dst, size_t size, unsigned width) {
    corpus_random random = {width};
    for (size_t at = 0; at < size; at += width) {
        const int32_t high = (about_normal(&random) + (1 << NORMAL_BITS)) / 1024;
        const uint64_t low = corpus_random_next(&random) >> (64 - 4 * width + 4);
        store(dst, at, size, (uint64_t)high << (4 * width - 4) | low, width);
    }
}

void generate_walks(uint8_t *dst, size_t size, unsigned width, unsigned channels) {
    const int32_t divisor = width == 1 ? 16384 : width == 2 ? 512 : 2;
    corpus_random random = {channels};
    uint64_t levels[CHANNELS_MAX] = {0};
    for (unsigned channel = 0; channel < channels; channel++) {
        levels[channel] = corpus_random_next(&random);
    }
    for (size_t at = 0, channel = 0; at < size; at += width) {
        uint64_t *level = &levels[channel];
        channel = channel + 1 < channels ? channel + 1 : 0;
        *level += (uint64_t)(int64_t)(about_normal(&random) / divisor);
        store(dst, at, size, *level, width);
    }
}

/* The reference kernel needs no floating-point hardware, whose rounding may differ. */
static uint64_t decimal_bits(int64_t n, signal_shape shape) {
    hfl_filter_kernels reference;
    hfl_install_reference_filter(&reference);
    uint8_t integer[HFL_WIDTH_MAX];
    uint8_t decimal[HFL_WIDTH_MAX] = {0};
    hfl_store_le64(integer, (uint64_t)n);
    reference.exchange_decimals(decimal, integer, shape.width, shape.width, shape.digits);
    return hfl_load_le64(decimal);
}

static uint64_t bits_of(int64_t value, signal_shape shape) {
    const uint64_t bits = shape.decimal ? decimal_bits(value, shape) : (uint64_t)value;
    return shape.big_endian ? __builtin_bswap64(bits) >> (64 - 8 * shape.width) : bits;
}

typedef struct {
    int64_t level;
    int64_t tone;
    int64_t tone_slope;
} channel_state;

static void start_channels(channel_state channels[], signal_shape shape, uint64_t seed) {
    corpus_random random = {seed};
    for (unsigned k = 0; k < shape.channels; k++) {
        const uint64_t level = corpus_random_next(&random) >> (shape.decimal      ? 54
                                                               : shape.width == 8 ? 4
                                                                                  : 32);
        channels[k] = (channel_state){(int64_t)level, 0, shape.tone ? 9000 + 1000 * k : 0};
    }
}

/* In an image, a column keeps its steps for some rows, so that each row is most like its neighbours. */
static corpus_random steps_of(size_t record, signal_shape shape, uint64_t seed) {
    corpus_random column = {seed << 32 | (shape.row > 0 ? record % shape.row : record)};
    const uint64_t phase = corpus_random_next(&column) >> 1;
    const uint64_t row = shape.row > 0 ? record / shape.row : 0;
    return (corpus_random){(phase + row) / STEP_ROWS};
}

void generate_signal(uint8_t *dst, size_t size, signal_shape shape, uint64_t seed) {
    const int32_t divisor = shape.tone ? 32768 : shape.width == 1 || shape.decimal ? 8192 : 256;
    channel_state channels[SIGNAL_CHANNELS_MAX] = {{0}};
    corpus_random noise = {seed};
    for (size_t at = 0, record = 0; at < size; record++) {
        if (record == 0 || (shape.row > 0 && record % shape.row == 0)) {
            start_channels(channels, shape, seed);
        }
        corpus_random steps = steps_of(record, shape, seed);
        const int32_t brightness = shape.colour ? about_normal(&noise) / 16384 : 0;
        for (unsigned k = 0; k < shape.channels; k++, at += shape.width) {
            channel_state *channel = &channels[k];
            channel->level += about_normal(&steps) / divisor;
            channel->tone += channel->tone_slope / 6;
            channel->tone_slope -= channel->tone / 6;
            const int32_t grain = shape.row > 0 ? about_normal(&noise) / 49152 : 0;
            const int64_t value = channel->level + channel->tone + brightness + grain;
            store(dst, at, size, bits_of(value, shape), shape.width);
        }
    }
}

void generate_fields(uint8_t *dst, size_t size, unsigned stride) {
    corpus_random random = {stride};
    for (size_t at = 0; at < size; at++) {
        const size_t column = at % stride;
        const size_t symbol = corpus_random_below(&random, 2U << column * 3 % 5);
        dst[at] = (uint8_t)(37 * column + (2 * column + 1) * symbol);
    }
}

void generate_masked_bases(uint8_t *dst, size_t size, size_t line_length, bool crlf) {
    corpus_random random = {line_length};
    bool lower = false;
    for (size_t at = 0; at < size; at++) {
        const size_t column = at % (line_length + 1 + crlf);
        lower ^= corpus_random_below(&random, 300) == 0;
        const char base = (lower ? "acgt" : "ACGT")[corpus_random_below(&random, 4)];
        dst[at] = (uint8_t)(column < line_length ? base : crlf && column == line_length ? '\r' : '\n');
    }
}

static const struct {
    const char *name;
    signal_shape shape;
} signals[] = {
    {"big-endian", {2, 1, .big_endian = true}},
    {"stereo24", {3, 2, .big_endian = false}},
    {"int64", {8, 1, .big_endian = false}},
    {"tone", {2, 1, .tone = true}},
    {"decimal32", {4, 1, .decimal = true, .digits = 2}},
    {"decimal64", {8, 1, .decimal = true, .digits = 1}},
    {"grid", {2, 1, .big_endian = true, .row = 480}},
    {"photo", {1, 3, .row = 401, .colour = true}},
};

enum {
    SIGNALS = sizeof signals / sizeof *signals
};

const char *any_kind_name(size_t index) {
    for (size_t i = 0; corpus_kind_name(i) != NULL; i++, index--) {
        if (index == 0) {
            return corpus_kind_name(i);
        }
    }
    return index < SIGNALS        ? signals[index].name
           : index == SIGNALS     ? "fields"
           : index == SIGNALS + 1 ? "masked"
                                  : NULL;
}

void generate_any(uint8_t *dst, size_t size, const char *kind, uint64_t seed) {
    for (size_t i = 0; i < SIGNALS; i++) {
        if (strcmp(kind, signals[i].name) == 0) {
            generate_signal(dst, size, signals[i].shape, seed);
            return;
        }
    }
    if (strcmp(kind, "fields") == 0) {
        generate_fields(dst, size, 28);
    } else if (strcmp(kind, "masked") == 0) {
        generate_masked_bases(dst, size, 60, false);
    } else if (!corpus_generate(dst, size, kind, seed)) {
        abort();
    }
}
