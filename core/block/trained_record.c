/* A record is its codewords, first bit highest, then up to seven 1 bits to fill the last byte. With 256
 * symbols the codeword of all ones has at least eight bits, so the filling never reads as a symbol and the
 * record needs no count.
 *
 * Records are too short for lanes and have no margins, so these loops stand in for the kernels. */
#include "base/buffers.h"
#include "base/bytes.h"
#include "base/compiler.h"
#include "block/trained.h"

enum {
    WORD_BYTES = 8,
    /* A 64-bit word holds this many beside the bits of an unfinished byte. */
    WORD_BITS = 56,
    SYMBOLS_A_WORD = WORD_BITS / HFL_CODE_LENGTH_MAX,
    LOOKUPS_A_WORD = WORD_BITS / HFL_TRAINED_LOOKUP_BITS
};

size_t hfl_trained_bound(size_t src_size) {
    const size_t most = SIZE_MAX / HFL_CODE_LENGTH_MAX - 1;
    return src_size <= most ? hfl_divide_up(src_size * HFL_CODE_LENGTH_MAX, 8) : 0;
}

typedef struct {
    const uint8_t *src;
    size_t src_size;
    uint8_t *dst;
    size_t dst_capacity;
    size_t written;
} record;

HFL_INLINE size_t room(const record *io) {
    return io->dst_capacity - io->written;
}

/* ---- Encoding ---- */

/* The lowest `count` bits of `bits` are still to be written. */
typedef struct {
    uint64_t bits;
    unsigned count;
} pending_bits;

HFL_INLINE pending_bits append_codeword(pending_bits pending, const hfl_byte_code *code, uint8_t symbol) {
    const unsigned length = code->lengths[symbol];
    return (pending_bits){pending.bits << length | code->codewords[symbol], pending.count + length};
}

static pending_bits fill_last_byte(pending_bits pending) {
    const unsigned filling = (8 - pending.count % 8) % 8;
    return (pending_bits){~(~pending.bits << filling), pending.count + filling};
}

/* Stores a whole word, and counts the bytes of it that are finished. */
HFL_INLINE pending_bits flush_word(record *io, pending_bits pending) {
    hfl_store_be64(io->dst + io->written, pending.bits << (64 - pending.count) % 64);
    io->written += pending.count / 8;
    return (pending_bits){pending.bits, pending.count % 8};
}

/* For the last bytes of a tight buffer. */
HFL_INLINE bool encode_bytewise(record *io, const hfl_byte_code *code, size_t taken, pending_bits pending) {
    while (taken < io->src_size || pending.count > 0) {
        if (pending.count < 8) {
            pending = taken < io->src_size ? append_codeword(pending, code, io->src[taken++])
                                           : fill_last_byte(pending);
        } else if (room(io) > 0) {
            pending.count -= 8;
            io->dst[io->written++] = (uint8_t)(pending.bits >> pending.count);
        } else {
            return false;
        }
    }
    return true;
}

HFL_INLINE bool encode_record(record *io, const hfl_byte_code *code) {
    size_t taken = 0;
    pending_bits pending = {0, 0};
    while (io->src_size - taken >= SYMBOLS_A_WORD && room(io) >= WORD_BYTES) {
        HFL_UNROLL
        for (unsigned i = 0; i < SYMBOLS_A_WORD; i++) {
            pending = append_codeword(pending, code, io->src[taken++]);
        }
        pending = flush_word(io, pending);
    }
    if (room(io) < WORD_BYTES) {
        return encode_bytewise(io, code, taken, pending);
    }
    while (taken < io->src_size) {
        pending = append_codeword(pending, code, io->src[taken++]);
    }
    flush_word(io, fill_last_byte(pending));
    return true;
}

hfl_status hfl_trained_encode(const hfl_trained_code *code, void *dst, size_t dst_capacity, size_t *dst_size,
                              const void *src, size_t src_size) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size) || code == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    record io = {src, src_size, dst, dst_capacity, 0};
    const bool fits = encode_record(&io, &code->code);
    *dst_size = fits ? io.written : 0;
    return fits ? HFL_OK : HFL_ERROR_DST_TOO_SMALL;
}

/* ---- Decoding ---- */

/* At least WORD_BITS bits from `position` on, with zeros past the end. `position` is before the end. */
HFL_INLINE uint64_t load_word(const record *io, uint64_t position) {
    if (HFL_LIKELY(io->src_size >= WORD_BYTES)) {
        const size_t from = hfl_min((size_t)(position / 8), io->src_size - WORD_BYTES);
        return hfl_load_be64(io->src + from) << (position - 8 * (uint64_t)from);
    }
    uint64_t word = 0;
    for (size_t i = 0; i < io->src_size; i++) {
        word |= (uint64_t)io->src[i] << 8 * (WORD_BYTES - 1 - i);
    }
    return word << position;
}

HFL_INLINE const hfl_trained_lookup *look_up(const hfl_trained_code *code, uint64_t word) {
    return &code->lookups[word >> (64 - HFL_TRAINED_LOOKUP_BITS)];
}

/* Needs room for two symbols. Returns the bits that it took. */
HFL_INLINE unsigned emit(record *io, const hfl_trained_lookup *lookup) {
    const unsigned bits = lookup->bits;
    const unsigned count = lookup->count;
    memcpy(io->dst + io->written, lookup->symbols, 2);
    io->written += count;
    return bits;
}

/* Decodes all but the last symbol or two, and returns the position that it reached. */
HFL_INLINE uint64_t decode_by_lookups(record *io, const hfl_trained_code *code, uint64_t end) {
    uint64_t position = 0;
    while (end - position >= WORD_BITS && room(io) >= (size_t)2 * LOOKUPS_A_WORD) {
        uint64_t word = load_word(io, position);
        HFL_UNROLL
        for (unsigned i = 0; i < LOOKUPS_A_WORD; i++) {
            const unsigned bits = emit(io, look_up(code, word));
            position += bits;
            word <<= bits;
        }
    }
    uint64_t word = position < end ? load_word(io, position) : 0;
    const uint64_t word_end = end - position < WORD_BITS ? end : position + WORD_BITS;
    while (position + look_up(code, word)->bits <= word_end && room(io) >= 2) {
        const unsigned bits = emit(io, look_up(code, word));
        position += bits;
        word <<= bits;
    }
    return position;
}

static bool is_filling(uint64_t word, uint64_t bits_left) {
    return bits_left < 8 && ~word >> (64 - bits_left) == 0;
}

HFL_INLINE hfl_status decode_record(record *io, const hfl_trained_code *code) {
    const uint64_t end = 8 * (uint64_t)io->src_size;
    for (uint64_t position = decode_by_lookups(io, code, end); position < end;) {
        const uint64_t word = load_word(io, position);
        const uint8_t symbol = look_up(code, word)->symbols[0];
        const unsigned length = code->code.lengths[symbol];
        if (length > end - position) {
            return is_filling(word, end - position) ? HFL_OK : HFL_ERROR_CORRUPT;
        }
        if (room(io) == 0) {
            return HFL_ERROR_DST_TOO_SMALL;
        }
        io->dst[io->written++] = symbol;
        position += length;
    }
    return HFL_OK;
}

hfl_status hfl_trained_decode(const hfl_trained_code *code, void *dst, size_t dst_capacity, size_t *dst_size,
                              const void *src, size_t src_size) {
    if (!hfl_start_call(dst, dst_capacity, dst_size, src, src_size) || code == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    record io = {src, src_size, dst, dst_capacity, 0};
    const hfl_status status = decode_record(&io, code);
    *dst_size = status == HFL_OK ? io.written : 0;
    return status;
}
