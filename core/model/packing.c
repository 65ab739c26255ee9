#include "model/packing.h"

#include "base/memory.h"

static size_t rest_size(const hfl_packed *packed) {
    return packed->size % HFL_PACKING_UNIT;
}

static size_t units_size(const hfl_packed *packed) {
    return packed->size - rest_size(packed);
}

hfl_packed hfl_packed_over(uint8_t *scratch, hfl_filter_kind kind, size_t size) {
    hfl_packed packed = {.kind = kind, .size = size, .groups = scratch};
    packed.groups_size = units_size(&packed) / (kind == HFL_FILTER_PAIRS ? 2 : 8);
    packed.escapes = scratch + hfl_round_up(packed.groups_size, HFL_ALIGNMENT);
    return packed;
}

size_t hfl_packed_escapes_size(const hfl_packed *packed) {
    return packed->escape_count + rest_size(packed);
}

uint8_t *hfl_packed_end(const hfl_packed *packed) {
    return packed->escapes +
           hfl_round_up(hfl_packed_escapes_size(packed) + HFL_ESCAPES_MARGIN, HFL_ALIGNMENT);
}

/* In rising order, neighbouring bytes get neighbouring nibbles, which kernels without shuffles are quicker
 * at. */
static void sort_map(uint8_t sorted[HFL_NIBBLES], const uint8_t map[HFL_NIBBLES]) {
    for (size_t i = 0; i < HFL_ESCAPE_NIBBLE; i++) {
        size_t below = 0;
        for (size_t other = 0; other < HFL_ESCAPE_NIBBLE; other++) {
            below += map[other] < map[i];
        }
        sorted[below] = map[i];
    }
}

void hfl_pack(const hfl_filter_kernels *kernels, hfl_packed *packed, const uint8_t *src,
              const uint8_t map[HFL_NIBBLES]) {
    const size_t size = units_size(packed);
    uint8_t *escapes = packed->escapes;
    memcpy(packed->map, map, HFL_NIBBLES);
    if (packed->kind == HFL_FILTER_PAIRS) {
        sort_map(packed->map, map);
    }
    size_t count = packed->kind == HFL_FILTER_PAIRS
                       ? kernels->split_pairs(packed->groups, escapes, src, size, packed->map)
                       : kernels->split_sparse(packed->groups, escapes, src, size, map[0]);
    /* Where the escapes of pairs are all one byte, that byte takes the last nibble instead. */
    if (packed->kind == HFL_FILTER_PAIRS && count > 0 && memcmp(escapes, escapes + 1, count - 1) == 0) {
        packed->map[HFL_ESCAPE_NIBBLE] = escapes[0];
        count = 0;
    }
    packed->escape_count = count;
    memcpy(escapes + count, src + size, rest_size(packed));
}

bool hfl_unpack(const hfl_filter_kernels *kernels, uint8_t *dst, const hfl_packed *packed,
                const uint8_t *groups) {
    const size_t size = units_size(packed);
    const size_t count = packed->escape_count;
    const bool joined = packed->kind == HFL_FILTER_PAIRS
                            ? kernels->join_pairs(dst, size, groups, packed->escapes, count, packed->map)
                            : kernels->join_sparse(dst, size, groups, packed->escapes, count, packed->map[0]);
    memcpy(dst + size, packed->escapes + count, rest_size(packed));
    return joined;
}

static size_t map_size(const hfl_packed *packed) {
    if (packed->kind == HFL_FILTER_SPARSE) {
        return 1;
    }
    return packed->escape_count == 0 ? HFL_NIBBLES : HFL_ESCAPE_NIBBLE;
}

void hfl_packed_write(hfl_writer *fields, const hfl_packed *packed) {
    hfl_write_varint(fields, packed->escape_count);
    hfl_write_bytes(fields, packed->map, map_size(packed));
}

bool hfl_packed_read(hfl_reader *fields, hfl_packed *packed) {
    packed->escape_count = hfl_read_varint(fields);
    for (size_t i = 0; i < map_size(packed); i++) {
        packed->map[i] = (uint8_t)hfl_read_byte(fields);
        if (memchr(packed->map, packed->map[i], i) != NULL) {
            return false;
        }
    }
    return !fields->failed && packed->escape_count <= units_size(packed);
}
