/* Generated binary data: floats, samples, records and a bitmap, all little-endian. */
#include "corpus/generators.h"

enum {
    SENSOR_CHANNELS = 12,
    WAV_HEADER_BYTES = 44,
    RECORD_COLUMNS = 26,
    BITMAP_ROW_BYTES = 216
};

/* Roughly normal around 0, with a standard deviation of 0.58 * scale. */
static int32_t random_bell(corpus_random *random, int32_t scale) {
    uint64_t bits = corpus_random_next(random);
    int64_t sum = 0;
    for (int part = 0; part < 4; part++) {
        sum += (int64_t)(bits >> 16 * part & 0xFFFF) - 0x8000;
    }
    return (int32_t)(sum * scale / 0x10000);
}

/* The bits of a float that is roughly normal, with a standard deviation near 0.07. */
static uint32_t random_weight(corpus_random *random) {
    int32_t value = random_bell(random, 1 << 23);
    uint32_t significand = (uint32_t)(value < 0 ? -value : value) << 6 | 1;
    uint32_t exponent = 126;
    for (; significand >> 31 == 0; significand <<= 1) {
        exponent--;
    }
    uint32_t mantissa = (significand >> 8 ^ (uint32_t)corpus_random_below(random, 1 << 14)) & 0x7FFFFF;
    return (uint32_t)(value < 0) << 31 | exponent << 23 | mantissa;
}

void corpus_float32(corpus_sink *out, corpus_random *random) {
    while (corpus_has_room(out)) {
        corpus_put_little_endian(out, random_weight(random), 4);
    }
}

void corpus_bfloat16(corpus_sink *out, corpus_random *random) {
    while (corpus_has_room(out)) {
        corpus_put_little_endian(out, random_weight(random) >> 16, 2);
    }
}

/* Writes the next sample of a random walk that is pulled back towards 0. */
static void put_sample(corpus_sink *out, corpus_random *random, int32_t *level, int32_t step) {
    *level += random_bell(random, step) - *level / 256;
    corpus_put_little_endian(out, (uint32_t)*level, 2);
}

/* 16-bit mono at 16 kHz. */
static void put_wav_header(corpus_sink *out) {
    uint32_t size = (uint32_t)(out->end - out->at);
    corpus_put_text(out, "RIFF");
    corpus_put_little_endian(out, size - 8, 4);
    corpus_put_text(out, "WAVEfmt ");
    static const uint32_t format[] = {16, 0x00010001, 16000, 32000, 0x00100002};
    for (size_t i = 0; i < sizeof format / sizeof *format; i++) {
        corpus_put_little_endian(out, format[i], 4);
    }
    corpus_put_text(out, "data");
    corpus_put_little_endian(out, size - WAV_HEADER_BYTES, 4);
}

void corpus_audio(corpus_sink *out, corpus_random *random) {
    put_wav_header(out);
    int32_t level = 0;
    while (corpus_has_room(out)) {
        int32_t loudness = 32 << corpus_random_below(random, 6);
        for (size_t length = 1000 + corpus_random_below(random, 4000); length > 0; length--) {
            put_sample(out, random, &level, loudness);
        }
    }
}

void corpus_channels(corpus_sink *out, corpus_random *random) {
    int32_t levels[SENSOR_CHANNELS] = {0};
    while (corpus_has_room(out)) {
        for (int32_t channel = 0; channel < SENSOR_CHANNELS; channel++) {
            put_sample(out, random, &levels[channel], 24 + 4 * channel);
        }
    }
}

/* Cells of a spreadsheet, 13 bytes each: a tag, a length, the row, the column, a style and a small value. */
void corpus_records(corpus_sink *out, corpus_random *random) {
    for (uint32_t cell = 0; corpus_has_room(out); cell++) {
        corpus_put_little_endian(out, 0x00090002, 4);
        corpus_put_little_endian(out, cell / RECORD_COLUMNS, 2);
        corpus_put_little_endian(out, cell % RECORD_COLUMNS, 2);
        corpus_put_little_endian(out, 0x030300, 3);
        corpus_put_little_endian(out, (uint32_t)corpus_random_zipf(random, 3), 2);
    }
}

static uint8_t random_stroke(corpus_random *random) {
    unsigned left = 0xFFU >> corpus_random_zipf(random, 3);
    return (uint8_t)(left & 0xFFU << corpus_random_zipf(random, 3));
}

/* A page at one bit a pixel: mostly white, and each row much like the one above. */
void corpus_bitmap(corpus_sink *out, corpus_random *random) {
    uint8_t row[BITMAP_ROW_BYTES] = {0};
    while (corpus_has_room(out)) {
        for (size_t column = 0; column < BITMAP_ROW_BYTES; column++) {
            if (corpus_random_below(random, 4) == 0) {
                bool in_ink = column > BITMAP_ROW_BYTES / 3 && corpus_random_below(random, 4) == 0;
                row[column] = in_ink ? random_stroke(random) : 0;
            }
            corpus_put(out, row[column]);
        }
    }
}
