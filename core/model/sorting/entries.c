#include "model/sorting/entries.h"

enum {
    ROW_BYTES = 3,
    CHAINS = 128,
    CHAINS_MIN = 16,
    STRIDE_MIN = 2048,
    /* An entry point takes as many bytes as about five runs do. */
    RUNS_PER_CHAIN = 8192,
    CACHE_LINE = 64
};

/* An odd number of cache lines spreads the stores of the chains over all cache sets. */
void hfl_plan_entries(hfl_chains *entries, size_t size) {
    const size_t lines = hfl_divide_up(hfl_max(hfl_divide_up(size, CHAINS), STRIDE_MIN), CACHE_LINE);
    entries->stride = hfl_min((lines | 1) * CACHE_LINE, size);
    entries->count = hfl_divide_up(size, entries->stride);
}

void hfl_write_entries(hfl_writer *out, const hfl_chains *entries, size_t runs) {
    const size_t step = hfl_max(entries->count / hfl_max(runs / RUNS_PER_CHAIN, CHAINS_MIN), 1);
    hfl_write_varint(out, entries->stride * step);
    for (size_t chain = 0; chain < entries->count; chain += step) {
        uint8_t row[sizeof(uint32_t)];
        hfl_store_le32(row, entries->rows[chain]);
        hfl_write_bytes(out, row, ROW_BYTES);
    }
}

bool hfl_read_entries(hfl_reader *in, hfl_chains *entries, size_t size) {
    entries->stride = hfl_read_varint(in);
    if (entries->stride == 0 || entries->stride > size || entries->stride * HFL_CHAINS_MAX < size) {
        return false;
    }
    entries->count = hfl_divide_up(size, entries->stride);
    for (size_t chain = 0; chain < entries->count; chain++) {
        const uint8_t *row = hfl_read_bytes(in, ROW_BYTES);
        entries->rows[chain] = row != NULL ? hfl_load_le16(row) | (uint32_t)row[2] << 16 : 0;
        if (entries->rows[chain] == 0 || entries->rows[chain] > size) {
            return false;
        }
    }
    return true;
}
