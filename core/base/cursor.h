/* Bounded cursors over bytes. A failure is sticky, so a caller can check once after a run of fields. */
#ifndef HFL_BASE_CURSOR_H
#define HFL_BASE_CURSOR_H

#include <stdbool.h>

#include "base/bytes.h"

/* A varint is 7 bits a byte, lowest first, the top bit set on all bytes but the last. */
enum {
    HFL_VARINT_BYTES_MAX = 4
};

typedef struct {
    uint8_t *at;
    uint8_t *end;
    bool failed;
} hfl_writer;

typedef struct {
    const uint8_t *at;
    const uint8_t *end;
    bool failed;
} hfl_reader;

static inline hfl_writer hfl_writer_over(uint8_t *bytes, size_t size) {
    return (hfl_writer){bytes, bytes + size, false};
}

static inline size_t hfl_writer_room(const hfl_writer *writer) {
    return (size_t)(writer->end - writer->at);
}

/* The next `size` bytes, for the caller to fill; NULL if they do not fit. */
static inline uint8_t *hfl_write_space(hfl_writer *writer, size_t size) {
    if (size > hfl_writer_room(writer)) {
        writer->failed = true;
        return NULL;
    }
    writer->at += size;
    return writer->at - size;
}

static inline void hfl_write_bytes(hfl_writer *writer, const uint8_t *bytes, size_t size) {
    uint8_t *space = hfl_write_space(writer, size);
    if (space != NULL) {
        memcpy(space, bytes, size);
    }
}

static inline void hfl_write_byte(hfl_writer *writer, unsigned value) {
    const uint8_t byte = (uint8_t)value;
    hfl_write_bytes(writer, &byte, 1);
}

/* `value` is below 2^28, unless its reader allows more bytes. */
static inline void hfl_write_varint(hfl_writer *writer, uint64_t value) {
    for (; value >= 0x80; value >>= 7) {
        hfl_write_byte(writer, (unsigned)value | 0x80);
    }
    hfl_write_byte(writer, (unsigned)value);
}

static inline hfl_reader hfl_reader_over(const uint8_t *bytes, size_t size) {
    return (hfl_reader){bytes, bytes + size, false};
}

static inline size_t hfl_reader_left(const hfl_reader *reader) {
    return (size_t)(reader->end - reader->at);
}

/* The next `size` bytes; NULL if fewer are left. */
static inline const uint8_t *hfl_read_bytes(hfl_reader *reader, size_t size) {
    if (size > hfl_reader_left(reader)) {
        reader->failed = true;
        return NULL;
    }
    reader->at += size;
    return reader->at - size;
}

/* 0 on failure. */
static inline unsigned hfl_read_byte(hfl_reader *reader) {
    const uint8_t *byte = hfl_read_bytes(reader, 1);
    return byte != NULL ? *byte : 0;
}

/* The next 8 bytes, zeros standing in past the end. The cursor stays. */
static inline uint64_t hfl_peek_le64(const hfl_reader *reader) {
    if (hfl_reader_left(reader) >= 8) {
        return hfl_load_le64(reader->at);
    }
    uint8_t padded[8] = {0};
    memcpy(padded, reader->at, hfl_reader_left(reader));
    return hfl_load_le64(padded);
}

/* `bytes_max` is at most 9. */
static inline uint64_t hfl_read_varint_within(hfl_reader *reader, unsigned bytes_max) {
    uint64_t value = 0;
    for (unsigned i = 0; i < bytes_max; i++) {
        const unsigned byte = hfl_read_byte(reader);
        value |= (uint64_t)(byte & 0x7F) << 7 * i;
        if (byte < 0x80) {
            return value;
        }
    }
    reader->failed = true;
    return 0;
}

static inline size_t hfl_read_varint(hfl_reader *reader) {
    return (size_t)hfl_read_varint_within(reader, HFL_VARINT_BYTES_MAX);
}

#endif
