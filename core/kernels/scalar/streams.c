#include "kernels/scalar/streams.h"

enum {
    /* Lookups that one window has bits for, at any width. */
    LOOKUPS = HFL_ROUND_BITS / HFL_TABLE_WIDE,
    /* A window can be loaded from up to this many bits past the end of the bitstream. */
    SLACK_BITS = 8 * (HFL_DECODE_MARGIN - sizeof(uint64_t))
};

typedef struct {
    uint8_t *dst;
    const uint8_t *bits;
    const hfl_lanes *lanes;
    const hfl_multi_table *table;
    /* The streams at work come first. */
    size_t busy;
    hfl_stream streams[HFL_STREAMS_MAX];
} decoder;

static uint64_t load_window(const uint8_t *bits, size_t position) {
    return hfl_load_be64(bits + position / 8) << position % 8;
}

/* Decodes all that is left of one stream, and tells whether it ended on its mark. */
static bool finish_stream(hfl_stream stream, const uint8_t *bits, const hfl_multi_table *table) {
    const unsigned width = table->width;
    while (hfl_stream_room(&stream) >= HFL_ENTRY_SYMBOLS) {
        if (stream.position > stream.end_position) {
            return false;
        }
        uint64_t window = load_window(bits, stream.position);
        for (int i = 0; i < LOOKUPS; i++) {
            const size_t summary = hfl_decode_entry(&window, stream.out, table, width);
            stream.position += hfl_entry_bits(summary);
            stream.out += 1 + hfl_entry_extras(summary);
            if (hfl_stream_room(&stream) < HFL_ENTRY_SYMBOLS) {
                break;
            }
        }
    }
    if (stream.position > stream.end_position) {
        return false;
    }
    for (uint64_t window = load_window(bits, stream.position); stream.out < stream.out_end; stream.out++) {
        const uint8_t symbol = table->symbols[hfl_entry_index(window, width)][0];
        *stream.out = symbol;
        stream.position += table->lengths[symbol];
        window <<= table->lengths[symbol];
    }
    return stream.position == stream.end_position;
}

static hfl_stream stream_of_lanes(const decoder *self, size_t first, size_t end) {
    const hfl_lanes *lanes = self->lanes;
    return (hfl_stream){
        .position = lanes->marks[first],
        .end_position = lanes->marks[end],
        .out = self->dst + first * lanes->stride,
        .out_end = self->dst + hfl_min(end * lanes->stride, lanes->symbols),
    };
}

/* Streams advance at unequal speeds. One that is done takes the second half of the longest, if a mark
 * allows it and that is worth the cost of ending one more stream. */
static bool take_over_lanes(decoder *self, hfl_stream *idle) {
    hfl_stream *longest = self->streams;
    for (size_t i = 1; i < self->busy; i++) {
        longest = hfl_stream_room(&self->streams[i]) > hfl_stream_room(longest) ? &self->streams[i] : longest;
    }
    const size_t stride = self->lanes->stride;
    const size_t room = hfl_stream_room(longest);
    if (room < stride + 8 * HFL_ROUND_BYTES) {
        return false;
    }
    const size_t middle = (size_t)(longest->out - self->dst) + room / 2;
    const size_t lane = (middle + stride / 2) / stride;
    *idle = *longest;
    idle->position = longest->end_position = self->lanes->marks[lane];
    idle->out = longest->out_end = self->dst + lane * stride;
    return true;
}

/* Afterwards every busy stream has room for a round and stands inside the bitstream. */
static bool retire_ending_streams(decoder *self) {
    for (size_t i = 0; i < self->busy;) {
        hfl_stream *stream = &self->streams[i];
        if (hfl_stream_room(stream) >= HFL_ROUND_BYTES && stream->position <= stream->end_position) {
            i++;
            continue;
        }
        if (!finish_stream(*stream, self->bits, self->table)) {
            return false;
        }
        stream->out = stream->out_end;
        if (!take_over_lanes(self, stream)) {
            *stream = self->streams[--self->busy];
        }
    }
    return true;
}

static size_t readable_rounds(const decoder *self) {
    size_t furthest = 0;
    for (size_t i = 0; i < self->busy; i++) {
        furthest = hfl_max(furthest, self->streams[i].position);
    }
    return (self->lanes->marks[self->lanes->count] - furthest + SLACK_BITS) / HFL_ROUND_BITS;
}

bool hfl_decode_streams(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes,
                        const hfl_multi_table *table, const hfl_stream_loop *loop) {
    if (lanes->count == 1) {
        return finish_stream((hfl_stream){0, lanes->marks[1], dst, dst + lanes->symbols}, bits, table);
    }
    const size_t started = hfl_min(loop->stream_count, lanes->count);
    decoder self = {.dst = dst, .bits = bits, .lanes = lanes, .table = table, .busy = started};
    for (size_t i = 0; i < started; i++) {
        self.streams[i] =
            stream_of_lanes(&self, i * lanes->count / started, (i + 1) * lanes->count / started);
    }
    while (retire_ending_streams(&self)) {
        if (self.busy <= 1) {
            return self.busy == 0 || finish_stream(self.streams[0], bits, table);
        }
        for (size_t i = self.busy; i < loop->stream_count; i++) {
            self.streams[i] = self.streams[0];
        }
        loop->advance(self.streams, self.busy, readable_rounds(&self), bits, table);
    }
    return false;
}
