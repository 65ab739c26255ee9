/* Stored: the length of the bitstream and the stride, as varints. With several lanes, then the spans (the
 * lengths in bits of all lanes but the last): the shortest as a varint, a width in one byte, and `width`
 * bits for each span above the shortest, lowest first. */
#include "block/lanes.h"

enum {
    SPAN_WIDTH_MAX = 23
};

/* More lanes decode faster, once they are long enough to pay for starting them. */
static size_t lanes_for_speed(size_t symbols) {
    if (symbols >= 16384) {
        return 128;
    }
    if (symbols >= 4096) {
        return 64;
    }
    return symbols >= 2048 ? 32 : symbols >= 256 ? 16 : 1;
}

/* Vector decoders store 64 symbols of a lane at once, and whole cache lines are the cheapest to store.
 * Lanes that lie a multiple of 512 bytes apart would crowd into a few cache sets. */
static size_t stride_for(size_t symbols, size_t lane_count) {
    const size_t least = hfl_divide_up(symbols, lane_count);
    if (lane_count < 64 || least < 256) {
        return least;
    }
    const size_t step = least >= 768 ? 64 : 16;
    const size_t stride = hfl_round_up(least, step);
    return stride % 512 == 0 ? stride + step : stride;
}

void hfl_plan_lanes(hfl_lanes *lanes, size_t symbols, uint32_t bits, hfl_favour favour) {
    /* A mark costs about 9 bits, so this bounds their share of the block. */
    const size_t bits_per_lane_min = favour == HFL_FAVOUR_SPEED ? 256 : 2048;
    size_t count = lanes_for_speed(symbols);
    while (count > 1 && count * bits_per_lane_min > bits) {
        count /= 2;
    }
    lanes->symbols = symbols;
    lanes->stride = stride_for(symbols, count);
    lanes->count = hfl_divide_up(symbols, lanes->stride);
    lanes->marks[lanes->count] = bits;
}

static void write_spans(hfl_writer *out, const uint32_t *marks, size_t count) {
    uint32_t shortest = UINT32_MAX;
    uint32_t longest = 0;
    for (size_t lane = 0; lane < count; lane++) {
        const uint32_t span = marks[lane + 1] - marks[lane];
        shortest = span < shortest ? span : shortest;
        longest = span > longest ? span : longest;
    }
    const unsigned width = hfl_bit_width(longest - shortest);
    hfl_write_varint(out, shortest);
    hfl_write_byte(out, width);

    uint8_t packed[HFL_LANES_BYTES_MAX];
    uint32_t pending = 0;
    for (size_t lane = 0, bit = 0; lane < count; lane++, bit += width) {
        pending |= (marks[lane + 1] - marks[lane] - shortest) << bit % 8;
        hfl_store_le32(packed + bit / 8, pending);
        pending >>= (bit % 8 + width) & ~(size_t)7;
    }
    hfl_write_bytes(out, packed, hfl_divide_up(count * width, 8));
}

void hfl_write_lanes(hfl_writer *out, const hfl_lanes *lanes) {
    hfl_write_varint(out, lanes->marks[lanes->count]);
    hfl_write_varint(out, lanes->stride);
    if (lanes->count > 1) {
        write_spans(out, lanes->marks, lanes->count - 1);
    }
}

/* Sets marks[1] to marks[count]; false if one would lie past `bits`. */
static bool read_spans(hfl_reader *in, uint32_t *marks, size_t count, size_t bits) {
    const size_t shortest = hfl_read_varint(in);
    const unsigned width = hfl_read_byte(in);
    const size_t size = hfl_divide_up(count * width, 8);
    const uint8_t *stored = hfl_read_bytes(in, size);
    if (stored == NULL || width > SPAN_WIDTH_MAX) {
        return false;
    }
    uint8_t packed[HFL_LANES_BYTES_MAX];
    memcpy(packed, stored, size);
    hfl_store_le32(packed + size, 0);

    uint64_t mark = 0;
    for (size_t lane = 0, bit = 0; lane < count; lane++, bit += width) {
        mark += shortest + (hfl_load_le32(packed + bit / 8) >> bit % 8) % (1U << width);
        marks[lane + 1] = (uint32_t)mark;
    }
    return mark <= bits;
}

bool hfl_read_lanes(hfl_reader *in, hfl_lanes *lanes, size_t symbols) {
    const size_t bits = hfl_read_varint(in);
    const size_t stride = hfl_read_varint(in);
    if (in->failed || bits > 8 * symbols || stride == 0 || stride > symbols ||
        stride * HFL_LANES_MAX < symbols) {
        return false;
    }
    lanes->symbols = symbols;
    lanes->stride = stride;
    lanes->count = hfl_divide_up(symbols, stride);
    lanes->marks[0] = 0;
    lanes->marks[lanes->count] = (uint32_t)bits;
    return lanes->count == 1 || read_spans(in, lanes->marks, lanes->count - 1, bits);
}
