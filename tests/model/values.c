#include "model/values.h"

#include "base/bytes.h"
#include "corpus/random.h"

enum {
    NORMAL_BITS = 17,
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
