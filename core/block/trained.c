/* Training, saving and loading.
 * saved code: magic, version, a length table, then XXH3 of all those as 8 bytes, lowest first */
#include "block/trained.h"

#include "base/memory.h"
#include "block/length_table.h"
#include "code/byte_code.h"

static const uint8_t MAGIC[] = {0x89, 'H', 'F', 'C'};

enum {
    VERSION = 1,
    CHECKSUM_BYTES = 8
};

_Static_assert(sizeof MAGIC + 1 + HFL_LENGTH_TABLE_BYTES_MAX + CHECKSUM_BYTES <= HFL_TRAINED_SAVED_SIZE_MAX,
               "a saved code fits the size that the header promises");

static void build_lookups(hfl_trained_lookup *lookups, const hfl_byte_code *code) {
    const size_t lookup_count = (size_t)1 << HFL_TRAINED_LOOKUP_BITS;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        const unsigned spare_bits = HFL_TRAINED_LOOKUP_BITS - code->lengths[symbol];
        hfl_trained_lookup *first = lookups + ((size_t)code->codewords[symbol] << spare_bits);
        for (size_t i = 0; i < (size_t)1 << spare_bits; i++) {
            first[i] = (hfl_trained_lookup){{(uint8_t)symbol, 0}, 1, code->lengths[symbol]};
        }
    }
    for (size_t i = 0; i < lookup_count; i++) {
        hfl_trained_lookup *lookup = &lookups[i];
        const uint8_t second = lookups[(i << lookup->bits) % lookup_count].symbols[0];
        const unsigned bits = lookup->bits + code->lengths[second];
        if (bits <= HFL_TRAINED_LOOKUP_BITS) {
            *lookup = (hfl_trained_lookup){{lookup->symbols[0], second}, 2, (uint8_t)bits};
        }
    }
}

static hfl_status create_from_lengths(hfl_trained_code **result, const uint8_t lengths[HFL_SYMBOLS],
                                      const hfl_kernels *kernels, const hfl_allocator *allocator) {
    const hfl_allocator memory = hfl_allocator_or_default(allocator);
    hfl_trained_code *trained = hfl_allocate(&memory, sizeof *trained);
    if (trained == NULL) {
        return HFL_ERROR_MEMORY;
    }
    trained->kernels = kernels;
    trained->allocator = memory;
    memcpy(trained->code.lengths, lengths, HFL_SYMBOLS);
    hfl_byte_code_assign_codewords(&trained->code);
    build_lookups(trained->lookups, &trained->code);
    *result = trained;
    return HFL_OK;
}

/* What creating and loading both begin with. */
static hfl_status begin(hfl_trained_code **result, const void *src, size_t size,
                        const hfl_kernels **kernels) {
    if (result == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    *result = NULL;
    return src == NULL && size > 0 ? HFL_ERROR_ARGUMENT : hfl_kernels_select(NULL, kernels);
}

/* Each byte counts once more than it occurs, which gives a codeword to those that the samples lack. */
static void weigh_samples(uint64_t weights[HFL_SYMBOLS], const uint8_t *samples, size_t size,
                          const hfl_kernels *kernels) {
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        weights[symbol] = 1;
    }
    while (size > 0) {
        const size_t piece = hfl_min(size, HFL_HISTOGRAM_SIZE_MAX);
        uint32_t counts[HFL_SYMBOLS];
        kernels->entropy.histogram(counts, samples, piece);
        for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
            weights[symbol] += counts[symbol];
        }
        samples += piece;
        size -= piece;
    }
}

hfl_status hfl_trained_create(hfl_trained_code **code, const void *samples, size_t samples_size,
                              const hfl_allocator *allocator) {
    const hfl_kernels *kernels;
    hfl_status status = begin(code, samples, samples_size, &kernels);
    if (status != HFL_OK) {
        return status;
    }
    uint64_t weights[HFL_SYMBOLS];
    uint8_t lengths[HFL_SYMBOLS];
    weigh_samples(weights, samples, samples_size, kernels);
    status = hfl_code_lengths(lengths, weights, HFL_SYMBOLS, HFL_CODE_LENGTH_MAX, allocator);
    return status == HFL_OK ? create_from_lengths(code, lengths, kernels, allocator) : status;
}

void hfl_trained_free(hfl_trained_code *code) {
    if (code != NULL) {
        const hfl_allocator allocator = code->allocator;
        hfl_release(&allocator, code);
    }
}

hfl_status hfl_trained_save(const hfl_trained_code *code, void *dst, size_t dst_capacity, size_t *dst_size) {
    if (code == NULL || dst_size == NULL || (dst == NULL && dst_capacity > 0)) {
        return HFL_ERROR_ARGUMENT;
    }
    *dst_size = 0;
    uint8_t saved[HFL_TRAINED_SAVED_SIZE_MAX];
    hfl_writer out = hfl_writer_over(saved, sizeof saved);
    hfl_write_bytes(&out, MAGIC, sizeof MAGIC);
    hfl_write_byte(&out, VERSION);
    hfl_write_length_table(&out, code->code.lengths);
    const size_t covered = (size_t)(out.at - saved);
    hfl_store_le64(out.at, code->kernels->hash(saved, covered));
    if (dst == NULL || dst_capacity < covered + CHECKSUM_BYTES) {
        return HFL_ERROR_DST_TOO_SMALL;
    }
    *dst_size = covered + CHECKSUM_BYTES;
    memcpy(dst, saved, *dst_size);
    return HFL_OK;
}

static hfl_status read_saved(uint8_t lengths[HFL_SYMBOLS], const uint8_t *saved, size_t size,
                             const hfl_kernels *kernels) {
    if (size > 0 && memcmp(saved, MAGIC, hfl_min(size, sizeof MAGIC)) != 0) {
        return HFL_ERROR_NOT_HUFFLANE;
    }
    if (size <= sizeof MAGIC) {
        return HFL_ERROR_TRUNCATED;
    }
    hfl_reader in = hfl_reader_over(saved + sizeof MAGIC, size - sizeof MAGIC);
    const unsigned version = hfl_read_byte(&in);
    if (version != VERSION) {
        return version > VERSION ? HFL_ERROR_NEWER_VERSION : HFL_ERROR_CORRUPT;
    }
    const bool complete = hfl_read_length_table(&in, lengths);
    const uint8_t *checksum = hfl_read_bytes(&in, CHECKSUM_BYTES);
    if (in.failed) {
        return HFL_ERROR_TRUNCATED;
    }
    if (!complete || memchr(lengths, 0, HFL_SYMBOLS) != NULL) {
        return HFL_ERROR_CORRUPT;
    }
    if (hfl_load_le64(checksum) != kernels->hash(saved, (size_t)(checksum - saved))) {
        return HFL_ERROR_CHECKSUM;
    }
    return hfl_reader_left(&in) == 0 ? HFL_OK : HFL_ERROR_TRAILING_DATA;
}

hfl_status hfl_trained_load(hfl_trained_code **code, const void *src, size_t src_size,
                            const hfl_allocator *allocator) {
    const hfl_kernels *kernels;
    hfl_status status = begin(code, src, src_size, &kernels);
    if (status != HFL_OK) {
        return status;
    }
    uint8_t lengths[HFL_SYMBOLS];
    status = read_saved(lengths, src, src_size, kernels);
    return status == HFL_OK ? create_from_lengths(code, lengths, kernels, allocator) : status;
}
