#include "model/fields/read/integers.h"

enum {
    /* A batch is checked only at its end, so it may read this far past the extra bits. */
    EXTRAS_MARGIN = HFL_BATCH * HFL_EXTRA_BITS_MAX / 8 + 8
};

/* In zigzag order, as a varint of up to ten bytes. */
static uint64_t read_signed(hfl_reader *description) {
    uint64_t zigzag = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
        const unsigned byte = hfl_read_byte(description);
        zigzag |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80) {
            return zigzag >> 1 ^ (0 - (zigzag & 1));
        }
    }
    description->failed = true;
    return 0;
}

static hfl_status read_tokens(hfl_reader *description, hfl_integer_reader *reader) {
    const unsigned form = hfl_read_byte(description);
    const hfl_buckets buckets = {form & HFL_PRECISION_MAX, hfl_read_byte(description)};
    reader->summed = (form & HFL_SUMMED_FLAG) != 0;
    reader->sum = read_signed(description);
    const int negative_count = (int)hfl_read_byte(description);
    const int favourite_count = (int)hfl_read_byte(description);
    for (int token = 0; token < HFL_TOKENS; token++) {
        const int bucket = token - favourite_count - negative_count;
        unsigned bits = 0;
        const uint64_t start =
            token < favourite_count ? read_signed(description) : hfl_bucket_start(bucket, buckets, &bits);
        reader->table.starts[token] = start + (reader->summed ? 0 : reader->sum);
        reader->table.extra_bits[token] = (uint8_t)bits;
    }
    return form < 2 * HFL_SUMMED_FLAG ? HFL_OK : HFL_ERROR_NEWER_VERSION;
}

bool hfl_open_integers(hfl_table_reader *table, hfl_integer_reader *reader, size_t count) {
    table->status = read_tokens(table->description, reader);
    if (table->status != HFL_OK) {
        return false;
    }
    const size_t size = hfl_read_varint(table->description);
    const uint8_t *stored = hfl_read_bytes(table->extras, size);
    if (stored == NULL || !hfl_spend(&table->left.weight, size)) {
        return false;
    }
    uint8_t *extras = hfl_arena_take(&table->memory, size + EXTRAS_MARGIN);
    memcpy(extras, stored, size);
    memset(extras + size, 0, EXTRAS_MARGIN);
    reader->tokens = hfl_take_stream(table, count);
    if (reader->tokens == NULL) {
        return false;
    }
    reader->tokens_end = reader->tokens + count;
    reader->extras = extras;
    reader->extras_size = size;
    reader->bits_used = 0;
    reader->kernels = &table->from->blocks->kernels->fields;
    return true;
}

/* For a column without extra bits. Returns how many its tokens ask for all the same. */
HFL_INLINE size_t look_up(hfl_integer_reader *reader, uint64_t *restrict integers, size_t count,
                          bool summed) {
    size_t bits = 0;
    uint64_t sum = reader->sum;
    for (size_t i = 0; i < count; i++) {
        bits += reader->table.extra_bits[reader->tokens[i]];
        sum = (summed ? sum : 0) + reader->table.starts[reader->tokens[i]];
        integers[i] = sum;
    }
    reader->sum = sum;
    return bits;
}

bool hfl_next_integers(hfl_integer_reader *reader, uint64_t *integers, size_t count) {
    if (reader->extras_size != 0) {
        reader->bits_used =
            reader->kernels->unpack_integers(integers, reader->tokens, reader->extras, reader->bits_used,
                                             count, &reader->table, reader->summed ? &reader->sum : NULL);
    } else {
        reader->bits_used =
            reader->summed ? look_up(reader, integers, count, true) : look_up(reader, integers, count, false);
    }
    reader->tokens += count;
    const size_t used = hfl_divide_up(reader->bits_used, 8);
    return reader->tokens == reader->tokens_end ? used == reader->extras_size : used <= reader->extras_size;
}

bool hfl_open_ids(hfl_table_reader *table, hfl_id_reader *reader, size_t count, size_t limit) {
    reader->limit = limit;
    reader->reach = hfl_read_byte(table->description);
    reader->next_new = 0;
    memset(reader->recent, 0, sizeof reader->recent);
    return hfl_open_integers(table, &reader->codes, count);
}

/* The three cases of a code are mixed at random, so masks choose among them and no branch does. */
HFL_INLINE uint64_t resolve(hfl_id_reader *reader, uint64_t *restrict ids, size_t count, uint64_t reach) {
    uint64_t next_new = reader->next_new;
    uint32_t *recent = reader->recent + UINT8_MAX;
    uint64_t last = recent[-1];
    uint64_t highest = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t code = ids[i];
        const uint64_t is_new = code == HFL_NEW_ID;
        const uint64_t is_near = 0 - (uint64_t)(code - 1 < reach);
        uint64_t id = is_new ? next_new : code - reach - 1;
        next_new += is_new;
        if (reach > 1) {
            last = (recent + i)[-(ptrdiff_t)((code & is_near) | (UINT8_MAX & ~is_near))];
        }
        last = id = (id & ~is_near) | (last & is_near);
        if (reach > 1) {
            recent[i] = (uint32_t)id;
        }
        ids[i] = id;
        highest = id > highest ? id : highest;
    }
    if (reach > 1) {
        memmove(recent - reach, recent + count - reach, (size_t)reach * sizeof *recent);
    }
    recent[-1] = (uint32_t)last;
    reader->next_new = (uint32_t)next_new;
    return highest;
}

bool hfl_next_ids(hfl_id_reader *reader, uint64_t *ids, size_t count) {
    if (!hfl_next_integers(&reader->codes, ids, count)) {
        return false;
    }
    const uint64_t highest = reader->reach == 0   ? resolve(reader, ids, count, 0)
                             : reader->reach == 1 ? resolve(reader, ids, count, 1)
                                                  : resolve(reader, ids, count, reader->reach);
    return highest < reader->limit;
}
