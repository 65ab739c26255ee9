/* Unaligned loads and stores in a stated byte order, and small integer helpers. */
#ifndef HFL_BASE_BYTES_H
#define HFL_BASE_BYTES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define HFL_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

static inline uint16_t hfl_load_le16(const uint8_t *at) {
    uint16_t value;
    memcpy(&value, at, sizeof value);
    return HFL_LITTLE_ENDIAN ? value : __builtin_bswap16(value);
}

static inline uint32_t hfl_load_le32(const uint8_t *at) {
    uint32_t value;
    memcpy(&value, at, sizeof value);
    return HFL_LITTLE_ENDIAN ? value : __builtin_bswap32(value);
}

static inline uint64_t hfl_load_le64(const uint8_t *at) {
    uint64_t value;
    memcpy(&value, at, sizeof value);
    return HFL_LITTLE_ENDIAN ? value : __builtin_bswap64(value);
}

static inline uint64_t hfl_load_be64(const uint8_t *at) {
    return __builtin_bswap64(hfl_load_le64(at));
}

static inline void hfl_store_le16(uint8_t *at, uint16_t value) {
    value = HFL_LITTLE_ENDIAN ? value : __builtin_bswap16(value);
    memcpy(at, &value, sizeof value);
}

static inline void hfl_store_le32(uint8_t *at, uint32_t value) {
    value = HFL_LITTLE_ENDIAN ? value : __builtin_bswap32(value);
    memcpy(at, &value, sizeof value);
}

static inline void hfl_store_le64(uint8_t *at, uint64_t value) {
    value = HFL_LITTLE_ENDIAN ? value : __builtin_bswap64(value);
    memcpy(at, &value, sizeof value);
}

static inline void hfl_store_be64(uint8_t *at, uint64_t value) {
    hfl_store_le64(at, __builtin_bswap64(value));
}

static inline size_t hfl_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t hfl_max(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline uint64_t hfl_min64(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t hfl_max64(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static inline size_t hfl_divide_up(size_t value, size_t divisor) {
    return (value + divisor - 1) / divisor;
}

static inline size_t hfl_round_up(size_t value, size_t multiple) {
    return hfl_divide_up(value, multiple) * multiple;
}

/* The number of bits that `value` needs; 0 for 0. */
static inline unsigned hfl_bit_width(uint32_t value) {
    return value == 0 ? 0 : 32 - (unsigned)__builtin_clz(value);
}

#endif
