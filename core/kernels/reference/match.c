/* The match model one field and one byte at a time, written to be read. The parsers are rules of thumb that
 * have no simpler definition, so all sets compile them from one source. */
#include "kernels/common/match_parse.h"
#include "kernels/common/match_skim.h"

static void look_up(hfl_tile *tile, const hfl_match_table *tables, size_t table_count, const uint8_t *content,
                    size_t first, size_t count) {
    memset(tile->marks, 0, count / 8);
    for (size_t i = 0; i < count; i++) {
        tile->offsets[i] = (uint32_t)(first + i);
    }
    for (const hfl_match_table *table = tables; table < tables + table_count; table++) {
        const size_t back = table->halved ? 1 : 0;
        for (size_t i = back; i < count; i += 1 + back) {
            const hfl_placed_entry own = hfl_place_key(table, content, first + i);
            const hfl_placed_entry other = hfl_place_key(table, content, first + i - back);
            const hfl_placed_entry chosen = other.entry < own.entry ? other : own;
            const uint32_t distance = hfl_exchange_entry(table, chosen);
            if (distance < first + i) {
                tile->offsets[i] = distance;
                tile->marks[i / 8] |= (uint8_t)(1U << i % 8);
            }
        }
    }
}

/* Writes what a token's field cannot hold of `value`, and returns the field. */
static unsigned write_length(hfl_writer *streams, hfl_sequence_stream extras, size_t value, unsigned full) {
    if (value < full) {
        return (unsigned)value;
    }
    const size_t extra = value - full;
    hfl_write_byte(&streams[extras], (unsigned)hfl_min(extra, HFL_EXTRA_FULL));
    if (extra >= HFL_EXTRA_FULL) {
        hfl_write_varint(&streams[HFL_STREAM_LONG_EXTRAS], extra - HFL_EXTRA_FULL);
    }
    return full;
}

/* `offset` points into an array that holds the history before it. Returns its bit of the token. */
static unsigned write_offset(hfl_writer *streams, const uint32_t *offset) {
    if (*offset == offset[-1]) {
        return HFL_TOKEN_SAME_OFFSET;
    }
    for (unsigned back = 2; back <= HFL_OFFSET_HISTORY; back++) {
        if (*offset == *(offset - back)) {
            hfl_write_byte(&streams[HFL_STREAM_CLASSES], back - 1);
            return 0;
        }
    }
    uint32_t value = *offset - 1;
    if (value < HFL_NEAR_OFFSETS) {
        hfl_write_byte(&streams[HFL_STREAM_CLASSES], HFL_CLASS_NEAR + (value >> 8));
    } else {
        value -= HFL_NEAR_OFFSETS;
        hfl_write_byte(&streams[HFL_STREAM_CLASSES], HFL_CLASS_FAR + (value >> 16));
        hfl_write_byte(&streams[HFL_STREAM_HIGH_BYTES], value >> 8 & 0xFF);
    }
    hfl_write_byte(&streams[HFL_STREAM_LOW_BYTES], value & 0xFF);
    return 0;
}

static void split(hfl_writer streams[HFL_SEQUENCE_STREAMS], const hfl_sequence_batch *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        const unsigned literals = write_length(streams, HFL_STREAM_LITERAL_EXTRAS, batch->literal_lengths[i],
                                               HFL_TOKEN_LITERALS_FULL);
        const unsigned match =
            write_length(streams, HFL_STREAM_MATCH_EXTRAS, batch->match_lengths[i] - HFL_MATCH_LENGTH_MIN,
                         HFL_TOKEN_MATCH_FULL);
        const unsigned same = write_offset(streams, &batch->offsets[HFL_OFFSET_HISTORY + i]);
        hfl_write_byte(&streams[HFL_STREAM_TOKENS], match << HFL_TOKEN_MATCH_SHIFT | same | literals);
    }
}

static uint32_t read_length(hfl_reader *streams, hfl_sequence_stream extras, unsigned field, unsigned full) {
    if (field < full) {
        return field;
    }
    const unsigned extra = hfl_read_byte(&streams[extras]);
    if (extra < HFL_EXTRA_FULL) {
        return full + extra;
    }
    return full + extra + (uint32_t)hfl_read_varint(&streams[HFL_STREAM_LONG_EXTRAS]);
}

/* `history_end` points just past the offset of the sequence before. */
static uint32_t read_offset(hfl_reader *streams, unsigned token, const uint32_t *history_end) {
    const unsigned class = token & HFL_TOKEN_SAME_OFFSET ? 0 : hfl_read_byte(&streams[HFL_STREAM_CLASSES]);
    if (class < HFL_CLASS_NEAR) {
        return *(history_end - 1 - class);
    }
    const unsigned low = hfl_read_byte(&streams[HFL_STREAM_LOW_BYTES]);
    if (class < HFL_CLASS_FAR) {
        return 1 + ((class - HFL_CLASS_NEAR) << 8 | low);
    }
    const unsigned high = hfl_read_byte(&streams[HFL_STREAM_HIGH_BYTES]);
    return 1 + HFL_NEAR_OFFSETS + ((class - HFL_CLASS_FAR) << 16 | high << 8 | low);
}

static bool join(hfl_sequence_batch *batch, hfl_batch_totals *totals,
                 hfl_reader streams[HFL_SEQUENCE_STREAMS]) {
    uint32_t *offsets = batch->offsets + HFL_OFFSET_HISTORY;
    *totals = (hfl_batch_totals){0, 0};
    for (size_t i = 0; i < batch->count; i++) {
        const unsigned token = hfl_read_byte(&streams[HFL_STREAM_TOKENS]);
        batch->literal_lengths[i] = read_length(streams, HFL_STREAM_LITERAL_EXTRAS,
                                                token & HFL_TOKEN_LITERALS_FULL, HFL_TOKEN_LITERALS_FULL);
        batch->match_lengths[i] =
            HFL_MATCH_LENGTH_MIN + read_length(streams, HFL_STREAM_MATCH_EXTRAS,
                                               token >> HFL_TOKEN_MATCH_SHIFT, HFL_TOKEN_MATCH_FULL);
        offsets[i] = read_offset(streams, token, &offsets[i]);
        totals->literals += batch->literal_lengths[i];
        totals->matched += batch->match_lengths[i];
    }
    for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS; stream++) {
        if (streams[stream].failed) {
            return false;
        }
    }
    return true;
}

static bool copy(const hfl_match_window *window, const uint8_t *literals, const hfl_sequence_batch *batch,
                 const hfl_batch_totals *totals) {
    (void)totals;
    uint8_t *content = window->content;
    size_t position = window->position;
    for (size_t i = 0; i < batch->count; i++) {
        for (size_t left = batch->literal_lengths[i]; left > 0; left--) {
            content[position++] = *literals++;
        }
        const size_t offset = batch->offsets[HFL_OFFSET_HISTORY + i];
        if (offset > position) {
            return false;
        }
        for (size_t left = batch->match_lengths[i]; left > 0; left--, position++) {
            content[position] = content[position - offset];
        }
    }
    return true;
}

void hfl_install_reference_match(hfl_match_kernels *kernels) {
    *kernels = (hfl_match_kernels){look_up, hfl_parse_tile, hfl_skim, split, join, copy};
}
