/* table: a 16-bit mask of the groups that have symbols, then those groups
 * group: one byte: bits 0-3 the shortest length, bits 4-6 a width, bit 7 set if all 16 symbols occur
 *        without bit 7, a 16-bit mask of the symbols that occur
 *        `width` bits for each of them, lowest first: its length above the shortest */
#include "block/length_table.h"

#include "base/compiler.h"

enum {
    GROUP_SYMBOLS = 16,
    GROUPS = HFL_SYMBOLS / GROUP_SYMBOLS,
    ALL_SYMBOLS = 0xFFFF,
    FULL_GROUP = 0x80,
    WIDTH_SHIFT = 4,
    WIDTH_MAX = 4,
    /* The share of the code space that a complete code takes, in units of its longest codeword. */
    CODE_SPACE = 1 << HFL_CODE_LENGTH_MAX
};

/* May write up to 8 bytes past the end that it returns. */
static uint8_t *write_group(uint8_t *at, const uint8_t lengths[GROUP_SYMBOLS], unsigned occurring) {
    uint8_t below_shortest = UINT8_MAX;
    uint8_t longest = 0;
    for (unsigned i = 0; i < GROUP_SYMBOLS; i++) {
        const uint8_t below = (uint8_t)(lengths[i] - 1); /* an absent symbol wraps to the top */
        below_shortest = below < below_shortest ? below : below_shortest;
        longest = lengths[i] > longest ? lengths[i] : longest;
    }
    const unsigned shortest = below_shortest + 1U;
    const unsigned width = hfl_bit_width(longest - shortest);
    const bool full = occurring == ALL_SYMBOLS;
    *at++ = (uint8_t)(shortest | width << WIDTH_SHIFT | (full ? FULL_GROUP : 0));
    hfl_store_le16(at, (uint16_t)occurring);
    at += full ? 0 : 2;

    uint64_t excesses = 0;
    unsigned bits = 0;
    for (; occurring != 0; occurring &= occurring - 1, bits += width) {
        excesses |= (uint64_t)(lengths[__builtin_ctz(occurring)] - shortest) << bits;
    }
    hfl_store_le64(at, excesses);
    return at + hfl_divide_up(bits, 8);
}

size_t hfl_length_table_least_size(const uint32_t counts[HFL_SYMBOLS]) {
    size_t size = 2;
    for (size_t group = 0; group < GROUPS; group++) {
        unsigned occurring = 0;
        HFL_NO_UNROLL /* or gcc does not vectorize it */
        for (size_t i = 0; i < GROUP_SYMBOLS; i++) {
            occurring += counts[group * GROUP_SYMBOLS + i] != 0;
        }
        size += (size_t)(occurring != 0) + 2 * (size_t)(occurring % GROUP_SYMBOLS != 0);
    }
    return size;
}

void hfl_write_length_table(hfl_writer *out, const uint8_t lengths[HFL_SYMBOLS]) {
    uint8_t table[HFL_LENGTH_TABLE_BYTES_MAX + 8];
    uint8_t *at = table + 2;
    unsigned groups = 0;
    for (unsigned group = 0; group < GROUPS; group++, lengths += GROUP_SYMBOLS) {
        const unsigned occurring = hfl_occurring_of_eight(lengths) | hfl_occurring_of_eight(lengths + 8) << 8;
        if (occurring != 0) {
            groups |= 1U << group;
            at = write_group(at, lengths, occurring);
        }
    }
    hfl_store_le16(table, (uint16_t)groups);
    hfl_write_bytes(out, table, (size_t)(at - table));
}

static unsigned read_mask(hfl_reader *in) {
    const uint8_t *mask = hfl_read_bytes(in, 2);
    return mask != NULL ? hfl_load_le16(mask) : 0;
}

/* Returns the code space that the group takes: more than there is if anything is wrong. */
static unsigned read_group(hfl_reader *in, uint8_t lengths[GROUP_SYMBOLS]) {
    const unsigned too_much = CODE_SPACE + 1;
    const unsigned head = hfl_read_byte(in);
    const unsigned shortest = head % (1U << WIDTH_SHIFT);
    const unsigned width = (head & (FULL_GROUP - 1)) >> WIDTH_SHIFT;
    unsigned occurring = (head & FULL_GROUP) != 0 ? ALL_SYMBOLS : read_mask(in);
    if (shortest == 0 || width > WIDTH_MAX) {
        return too_much;
    }
    uint64_t excesses = hfl_peek_le64(in);
    unsigned bits = 0;
    unsigned space = 0;
    for (; occurring != 0; occurring &= occurring - 1, excesses >>= width, bits += width) {
        const unsigned length = shortest + (unsigned)excesses % (1U << width);
        lengths[__builtin_ctz(occurring)] = (uint8_t)length;
        space += length <= HFL_CODE_LENGTH_MAX ? (unsigned)CODE_SPACE >> length : too_much;
    }
    hfl_read_bytes(in, hfl_divide_up(bits, 8));
    return space;
}

bool hfl_read_length_table(hfl_reader *in, uint8_t lengths[HFL_SYMBOLS]) {
    memset(lengths, 0, HFL_SYMBOLS);
    hfl_reader table = *in; /* a local copy stays in registers while bytes are stored */
    unsigned space = 0;
    for (unsigned groups = read_mask(&table); groups != 0; groups &= groups - 1) {
        space += read_group(&table, lengths + GROUP_SYMBOLS * (size_t)__builtin_ctz(groups));
    }
    *in = table;
    return !table.failed && space == CODE_SPACE;
}
