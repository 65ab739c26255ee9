/* Kernels with the kinds of small fault that real ones have had. */
#include <string.h>

#include "checker/checker.h"

static hfl_kernels sound;

static uint64_t hash_of_whole_stripes(const void *src, size_t size) {
    return sound.hash(src, size > 240 ? size - size % 64 : size);
}

static void histogram_of_narrow_counters(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    sound.entropy.histogram(counts, src, size);
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        counts[symbol] &= UINT16_MAX;
    }
}

static void pack_with_dirty_padding(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src,
                                    const hfl_byte_code *code) {
    sound.entropy.pack(bits, lanes, src, code);
    const uint32_t end = lanes->marks[lanes->count];
    bits[end / 8] |= end % 8 == 1;
}

static bool decode_with_wrong_tail(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes,
                                   const void *table) {
    const bool accepted = sound.entropy.decode(dst, bits, lanes, table);
    dst[lanes->symbols - 1] ^= lanes->symbols % 64 == 1;
    return accepted;
}

static bool decode_without_verdict(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes,
                                   const void *table) {
    sound.entropy.decode(dst, bits, lanes, table);
    return true;
}

static size_t pack_with_one_escape_less(uint8_t *bits, uint8_t **escaped, const uint8_t *src, size_t count,
                                        void *work) {
    const uint8_t *const first = *escaped;
    const size_t used = sound.depths.pack(bits, escaped, src, count, work);
    *escaped -= *escaped > first && count < HFL_DEPTH_GROUP;
    return used;
}

static size_t decode_with_wrong_tile_end(uint8_t *dst, size_t count, const uint8_t *bits,
                                         const uint8_t **escaped, void *work) {
    const size_t used = sound.depths.decode(dst, count, bits, escaped, work);
    dst[count - 1] ^= used % 8 == 7;
    return used;
}

static void deltas_with_wrong_tail(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                   size_t stride) {
    sound.filter.add_deltas(values, deltas, size, width, stride);
    values[size - 1] ^= stride == 17;
}

static void decimals_without_negative_zero(uint8_t *dst, const uint8_t *src, size_t size, unsigned width,
                                           unsigned digits) {
    sound.filter.exchange_decimals(dst, src, size, width, digits);
    for (size_t at = 0; width == 8 && at < size; at += width) {
        if (hfl_load_le64(src + at) == UINT64_C(1) << 63) {
            hfl_store_le64(dst + at, 0);
        }
    }
}

static size_t case_run_past_z(const uint8_t *src, size_t size, bool lower) {
    const size_t run = sound.filter.case_run(src, size, lower);
    return run + (run < size && src[run] == 'z' + 1);
}

static size_t nearest_lag_without_the_last(const uint8_t *window, size_t first, size_t last) {
    return sound.filter.nearest_lag(window, first, last - (first < last));
}

static bool copy_without_verdict(const hfl_match_window *window, const uint8_t *literals,
                                 const hfl_sequence_batch *batch, const hfl_batch_totals *totals) {
    sound.match.copy(window, literals, batch, totals);
    return true;
}

static void ranks_with_wrong_last_byte(uint8_t *bytes, const uint8_t *tokens, const uint8_t *far_ranks,
                                       size_t count, uint8_t front) {
    sound.sorting.undo_ranks(bytes, tokens, far_ranks, count, front);
    bytes[count - 1] ^= tokens[count - 1] >= HFL_RUN_FAR;
}

static void walk_without_odd_chain(uint8_t *dst, size_t steps, hfl_chains *chains, hfl_run_map map) {
    const size_t left_out = chains->count % 16 == 1;
    chains->count -= left_out;
    sound.sorting.walk(dst, steps, chains, map);
    chains->count += left_out;
}

static void print_with_wrong_tail(uint8_t *cells, hfl_slice *slices, const uint64_t *numbers,
                                  const uint8_t *families, size_t count, const hfl_spelling *spelling) {
    sound.fields.print_numbers(cells, slices, numbers, families, count, spelling);
    cells[(count - 1) * HFL_PATTERN_SIZE_MAX] ^= count % 4 == 1;
}

bool sabotage(hfl_kernels *kernels, const char *fault) {
    sound = *kernels;
    if (strcmp(fault, "hash") == 0) {
        kernels->hash = hash_of_whole_stripes;
    } else if (strcmp(fault, "histogram") == 0) {
        kernels->entropy.histogram = histogram_of_narrow_counters;
    } else if (strcmp(fault, "pack") == 0) {
        kernels->entropy.pack = pack_with_dirty_padding;
    } else if (strcmp(fault, "decode") == 0) {
        kernels->entropy.decode = decode_with_wrong_tail;
    } else if (strcmp(fault, "verdict") == 0) {
        kernels->entropy.decode = decode_without_verdict;
    } else if (strcmp(fault, "escapes") == 0) {
        kernels->depths.pack = pack_with_one_escape_less;
    } else if (strcmp(fault, "tile") == 0) {
        kernels->depths.decode = decode_with_wrong_tile_end;
    } else if (strcmp(fault, "deltas") == 0) {
        kernels->filter.add_deltas = deltas_with_wrong_tail;
    } else if (strcmp(fault, "decimals") == 0) {
        kernels->filter.exchange_decimals = decimals_without_negative_zero;
    } else if (strcmp(fault, "case") == 0) {
        kernels->filter.case_run = case_run_past_z;
    } else if (strcmp(fault, "lag") == 0) {
        kernels->filter.nearest_lag = nearest_lag_without_the_last;
    } else if (strcmp(fault, "copy") == 0) {
        kernels->match.copy = copy_without_verdict;
    } else if (strcmp(fault, "ranks") == 0) {
        kernels->sorting.undo_ranks = ranks_with_wrong_last_byte;
    } else if (strcmp(fault, "walk") == 0) {
        kernels->sorting.walk = walk_without_odd_chain;
    } else if (strcmp(fault, "digits") == 0) {
        kernels->fields.print_numbers = print_with_wrong_tail;
    } else {
        return false;
    }
    return true;
}
