/* A processor makes about one increment in memory a cycle, and fewer when they hit the same counter.
 * So bytes are spread over several tables, runs are counted at once, and 7-bit data is counted in pairs. */
#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/scalar/entropy.h"

enum {
    GROUP = 32,
    GROUP_WORDS = GROUP / 8,
    /* Keeps every count, and every sum of them, within 16 bits. */
    PASS_SIZE_MAX = UINT16_MAX / GROUP * GROUP,
    TABLES = 8,
    ASCII = 128,
    /* Below these sizes, clearing and summing the tables costs more than it saves. */
    TABLES_FROM = 384,
    PAIRS_FROM = 10 * 1024,
    PROBES = 32
};

#define EVERY_BYTE 0x0101010101010101U
#define EVERY_PAIR 0x0001000100010001U

static void count_plainly(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    for (size_t i = 0; i < size; i++) {
        counts[src[i]]++;
    }
}

/* Nearly all other groups fail the first comparison. */
HFL_INLINE bool is_run(const uint8_t *group) {
    return hfl_load_le64(group) == hfl_load_le64(group + GROUP - 8) && memcmp(group, group + 1, 16) == 0 &&
           memcmp(group + 15, group + 16, 16) == 0;
}

HFL_INLINE bool is_ascii(const uint8_t *group) {
    uint64_t seen = 0;
    HFL_UNROLL
    for (size_t i = 0; i < GROUP_WORDS; i++) {
        seen |= hfl_load_le64(group + 8 * i);
    }
    return (seen & ASCII * EVERY_BYTE) == 0;
}

static HFL_NOINLINE void count_in_tables(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    uint16_t tables[TABLES][HFL_SYMBOLS] = {{0}};
    for (const uint8_t *group = src; group < src + size; group += GROUP) {
        if (is_run(group)) {
            counts[group[0]] += GROUP;
            continue;
        }
        HFL_UNROLL
        for (size_t i = 0; i < GROUP; i++) {
            tables[i % TABLES][group[i]]++;
        }
    }
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        uint16_t sum = 0;
        HFL_UNROLL
        for (size_t i = 0; i < TABLES; i++) {
            sum = (uint16_t)(sum + tables[i][symbol]);
        }
        counts[symbol] += sum;
    }
}

/* A byte's count is the sum of its row and its column. */
static void add_pairs(uint32_t counts[HFL_SYMBOLS], const uint16_t pairs[ASCII * ASCII]) {
    uint16_t columns[ASCII] = {0};
    for (size_t row = 0; row < ASCII; row++) {
        uint16_t sum = 0;
        for (size_t column = 0; column < ASCII; column++) {
            sum = (uint16_t)(sum + pairs[row * ASCII + column]);
            columns[column] = (uint16_t)(columns[column] + pairs[row * ASCII + column]);
        }
        counts[row] += sum;
    }
    for (size_t column = 0; column < ASCII; column++) {
        counts[column] += columns[column];
    }
}

static HFL_NOINLINE void count_in_pairs(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    _Alignas(64) uint16_t pairs[ASCII * ASCII] = {0};
    for (const uint8_t *group = src; group < src + size; group += GROUP) {
        if (is_run(group)) {
            counts[group[0]] += GROUP;
        } else if (!is_ascii(group)) {
            count_plainly(counts, group, GROUP);
        } else {
            HFL_UNROLL
            for (size_t i = 0; i < GROUP; i += 2) {
                pairs[group[i] * (size_t)ASCII + group[i + 1]]++;
            }
        }
    }
    add_pairs(counts, pairs);
}

/* Pairs pay when most groups are ASCII and no one pair is so common that its increments queue up. */
static bool suits_pairs(const uint8_t *src, size_t size) {
    const size_t step = size / PROBES / GROUP * GROUP;
    unsigned ascii_groups = 0;
    unsigned repeated_pairs = 0;
    for (size_t i = 0; i < PROBES; i++) {
        const uint8_t *group = src + i * step;
        ascii_groups += is_ascii(group);
        repeated_pairs += hfl_load_le16(group) == hfl_load_le16(group + 2);
    }
    return ascii_groups >= PROBES / 2 && repeated_pairs < PROBES / 4;
}

void hfl_scalar_histogram(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    memset(counts, 0, HFL_SYMBOLS * sizeof *counts);
    while (size >= TABLES_FROM) {
        const size_t pass = hfl_min(size / GROUP * GROUP, PASS_SIZE_MAX);
        if (pass >= PAIRS_FROM && suits_pairs(src, pass)) {
            count_in_pairs(counts, src, pass);
        } else {
            count_in_tables(counts, src, pass);
        }
        src += pass;
        size -= pass;
    }
    count_plainly(counts, src, size);
}
