/* A record is its codewords, first bit highest, then up to seven 1 bits to fill the last byte. With 256
 * symbols the codeword of all ones has at least eight bits, so the filling never reads as a symbol and the
 * record needs no count.
 *
 * Records are too short for lanes and have no margins, so these loops stand in for the kernels. */
#include "base/bytes.h"
#include "base/compiler.h"
#include "block/trained.h"

enum {
    WORD_BYTES = 8,
    /* A 64-bit word holds 56 bits beside those of an unfinished byte. */
    SYMBOLS_A_WORD = 56 / HFL_CODE_LENGTH_MAX,
    LOOKUPS_A_WORD = 56 / HFL_TRAINED_LOOKUP_BITS
};

size_t hfl_trained_bound(size_t src_size) {
    const size_t most = SIZE_MAX / HFL_CODE_LENGTH_MAX - 1;
    return src_size <= most ? hfl_divide_up(src_size * HFL_CODE_LENGTH_MAX, 8) : 0;
}

static bool arguments_are_valid(const hfl_trained_code *code, const void *dst, size_t dst_capacity,
                                const size_t *dst_size, const void *src, size_t src_size) {
    return code != NULL && dst_size != NULL && (dst != NULL || dst_capacity == 0) &&
           (src != NULL || src_size == 0);
}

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

hfl_status hfl_trained_encode(const hfl_trained_code *code, void *dst, size_t dst_capacity, size_t *dst_size,
                              const void *src, size_t src_size) {
    if (!arguments_are_valid(code, dst, dst_capacity, dst_size, src, src_size)) {
        return HFL_ERROR_ARGUMENT;
    }
    *dst_size = 0;
    const uint8_t *symbols = src;
    uint8_t *out = dst;
    size_t taken = 0;
    size_t written = 0;
    pending_bits pending = {0, 0};
    while (src_size - taken >= SYMBOLS_A_WORD && dst_capacity - written >= WORD_BYTES) {
        HFL_UNROLL
        for (unsigned i = 0; i < SYMBOLS_A_WORD; i++) {
            pending = append_codeword(pending, &code->code, symbols[taken++]);
        }
        hfl_store_be64(out + written, pending.bits << (64 - pending.count));
        written += pending.count / 8;
        pending.count %= 8;
    }
    if (dst_capacity - written >= WORD_BYTES) {
        /* One more word takes all that is left, without a branch for each byte. */
        while (taken < src_size) {
            pending = append_codeword(pending, &code->code, symbols[taken++]);
        }
        pending = fill_last_byte(pending);
        hfl_store_be64(out + written, pending.bits << (64 - pending.count) % 64);
        *dst_size = written + pending.count / 8;
        return HFL_OK;
    }
    while (taken < src_size || pending.count > 0) {
        if (pending.count < 8) {
            pending = taken < src_size ? append_codeword(pending, &code->code, symbols[taken++])
                                       : fill_last_byte(pending);
        } else if (written < dst_capacity) {
            pending.count -= 8;
            out[written++] = (uint8_t)(pending.bits >> pending.count);
        } else {
            return HFL_ERROR_DST_TOO_SMALL;
        }
    }
    *dst_size = written;
    return HFL_OK;
}

/* The word from byte `at` on, with zeros past the end. `at` is before the end. */
HFL_INLINE uint64_t load_word(const uint8_t *record, size_t size, size_t at) {
    if (HFL_LIKELY(size >= WORD_BYTES)) {
        const size_t from = hfl_min(at, size - WORD_BYTES);
        return hfl_load_be64(record + from) << 8 * (at - from);
    }
    uint64_t word = 0;
    for (size_t i = at; i < size; i++) {
        word |= (uint64_t)record[i] << (56 - 8 * (i - at));
    }
    return word;
}

HFL_INLINE const hfl_trained_lookup *look_up(const hfl_trained_code *code, uint64_t word) {
    return &code->lookups[word >> (64 - HFL_TRAINED_LOOKUP_BITS)];
}

static bool is_filling(uint64_t word, uint64_t bits_left) {
    return bits_left < 8 && ~word >> (64 - bits_left) == 0;
}

hfl_status hfl_trained_decode(const hfl_trained_code *code, void *dst, size_t dst_capacity, size_t *dst_size,
                              const void *src, size_t src_size) {
    if (!arguments_are_valid(code, dst, dst_capacity, dst_size, src, src_size)) {
        return HFL_ERROR_ARGUMENT;
    }
    *dst_size = 0;
    uint8_t *out = dst;
    size_t written = 0;
    const uint64_t end = 8 * (uint64_t)src_size;
    uint64_t position = 0;
    while (end - position >= LOOKUPS_A_WORD * HFL_TRAINED_LOOKUP_BITS &&
           dst_capacity - written >= 2 * LOOKUPS_A_WORD) {
        uint64_t word = load_word(src, src_size, (size_t)(position / 8)) << position % 8;
        HFL_UNROLL
        for (unsigned i = 0; i < LOOKUPS_A_WORD; i++) {
            const hfl_trained_lookup *lookup = look_up(code, word);
            const unsigned bits = lookup->bits;
            const unsigned count = lookup->count;
            memcpy(out + written, lookup->symbols, 2);
            written += count;
            position += bits;
            word <<= bits;
        }
    }
    while (position < end) {
        const uint64_t word = load_word(src, src_size, (size_t)(position / 8)) << position % 8;
        const uint8_t symbol = look_up(code, word)->symbols[0];
        const unsigned length = code->code.lengths[symbol];
        if (length > end - position) {
            if (!is_filling(word, end - position)) {
                return HFL_ERROR_CORRUPT;
            }
            break;
        }
        if (written == dst_capacity) {
            return HFL_ERROR_DST_TOO_SMALL;
        }
        out[written++] = symbol;
        position += length;
    }
    *dst_size = written;
    return HFL_OK;
}
