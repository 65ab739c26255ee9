/* Codewords by depth. One instruction looks up a row, and one moves its escaped symbols. */
#define HFL_VEC_BYTES 64
#define HFL_VEC_SELECTS_BITS 1
#define HFL_TABLES_ARE_NARROW 0
#include "simd/avx512/lookup.h"
#include "simd/common/depths/pdep.h"
#include "simd/sets.h"

struct byte_table {
    vec512 quarters[4];
    size_t entries;
};

#include "kernels/common/depths/kernels.h"

static void fill_table(byte_table *table, const uint8_t bytes[HFL_SYMBOLS], size_t entries) {
    memcpy(table->quarters, bytes, sizeof table->quarters);
    table->entries = entries;
}

HFL_INLINE void look_up(vec found[BATCH], const byte_table *table, const vec indexes[BATCH]) {
    if (table->entries <= 64) {
        HFL_UNROLL
        for (size_t i = 0; i < BATCH; i++) {
            found[i] = (vec)simde_mm512_permutexvar_epi8((vec512)indexes[i], table->quarters[0]);
        }
        return;
    }
    HFL_UNROLL
    for (size_t i = 0; i < BATCH; i++) {
        found[i] = (vec)look_up_256(table->quarters, (vec512)indexes[i], table->entries > 128);
    }
}

HFL_INLINE uint64_t find_escapes(vec codewords, vec escape) {
    return simde_mm512_cmpeq_epi8_mask((vec512)codewords, (vec512)escape);
}

HFL_INLINE const uint8_t *write_with_escaped(uint8_t *dst, const vec symbols[BATCH], const vec numbers[BATCH],
                                             vec escape, const uint8_t *escaped) {
    HFL_UNROLL
    for (size_t i = 0; i < BATCH; i++) {
        const uint64_t marks = find_escapes(numbers[i], escape);
        vec512 next = simde_mm512_loadu_si512(escaped);
#if HFL_AVX512_NATIVE
        __asm__("" : "+v"(next)); /* On Zen, expanding from memory is far slower than from a register. */
#endif
        escaped += __builtin_popcountll(marks);
        write_vec(dst + i * sizeof(vec), (vec)expand_bytes((vec512)symbols[i], marks, next));
    }
    return escaped;
}

static uint8_t *collect_escaped(uint8_t *escaped, const uint8_t *src, const uint64_t *marks, size_t rows) {
    uint64_t next = marks[0];
    for (size_t row = 0; row < rows; row++, src += HFL_DEPTH_ROW) {
        const uint64_t chosen = next;
        next = marks[row + 1];
        simde_mm512_storeu_si512(escaped, compress_bytes(chosen, simde_mm512_loadu_si512(src)));
        escaped += __builtin_popcountll(chosen);
    }
    return escaped;
}

void hfl_install_avx512_depths(hfl_depth_kernels *kernels) {
    *kernels = depth_kernels;
}
