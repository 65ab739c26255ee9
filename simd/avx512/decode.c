#include "kernels/scalar/entropy.h"
#include "simd/avx512/entropy.h"
#include "simd/avx512/lookup.h"
#include "simd/avx512/table.h"
#include "simd/avx512/transpose.h"

#ifndef STEPS
#define STEPS 10
#endif
#ifndef LAG
#define LAG 0
#endif
#ifndef PF
#define PF 0
#endif
enum { PLANES = (STEPS * 11 + 15) / 16, GROUP_LANES = 64 };
#define ODD_BYTES 0xAAAAAAAAAAAAAAAAU

typedef struct {
    vec512 planes[2][8];
    vec512 used;
} group;

typedef struct {
    _Alignas(64) uint32_t offsets[4][16];
    _Alignas(64) uint32_t clamped[4][16];
} cursors;

typedef struct { bool in_series; bool upper; } variant;

HFL_INLINE vec512 load_four(const uint8_t *bits, const cursors *at, size_t lane) {
#define AT(l) simde_mm_loadu_si128((const void *)(bits + at->clamped[(l) % 4][(l) / 4]))
    vec512 v = simde_mm512_castsi128_si512(AT(lane));
    v = simde_mm512_inserti32x4(v, AT(lane + 16), 1);
    v = simde_mm512_inserti32x4(v, AT(lane + 32), 2);
    return simde_mm512_inserti32x4(v, AT(lane + 48), 3);
}

HFL_INLINE void refill_half(group *g, const uint8_t *bits, const cursors *at, size_t odd) {
    const vec512 low_four = places_in_lanes(0x4243020340410001, 0x4647060744450405);
const vec512 high_four = places_in_lanes(0x4A4B0A0B48490809, 0x4E4F0E0F4C4D0C0D);
    vec512 pairs[2][4], words[9];
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        const vec512 first = load_four(bits, at, 4 * i + odd);
        const vec512 second = load_four(bits, at, 4 * i + 2 + odd);
        pairs[0][i] = simde_mm512_permutex2var_epi8(first, low_four, second);
        pairs[1][i] = simde_mm512_permutex2var_epi8(first, high_four, second);
    }
    transpose_32_in_lanes(words, pairs[0]);
    transpose_32_in_lanes(words + 4, pairs[1]);
    words[8] = words[7];
    const vec512 phases = odd ? simde_mm512_srli_epi16(g->used, 8) : g->used;
    HFL_UNROLL
    for (size_t p = 0; p < PLANES; p++) {
        g->planes[odd][p] = funnel_left_16(words[p], words[p + 1], phases);
    }
}

HFL_INLINE void advance(group *g, cursors *at, vec512 limit) {
    HFL_UNROLL
    for (unsigned k = 0; k < 4; k++) {
        const vec512 bytes = simde_mm512_and_si512(simde_mm512_srli_epi32(g->used, 8 * k + 3), simde_mm512_set1_epi32(15));
        const vec512 offsets = simde_mm512_add_epi32(simde_mm512_load_si512(at->offsets[k]), bytes);
        simde_mm512_store_si512(at->offsets[k], offsets);
        simde_mm512_store_si512(at->clamped[k], simde_mm512_min_epu32(offsets, limit));
    }
    g->used = simde_mm512_and_si512(g->used, simde_mm512_set1_epi8(7));
    __asm__("" : "+m"(*at));
}

HFL_INLINE vec512 join(vec512 even, vec512 odd) {
    return simde_mm512_mask_blend_epi8(ODD_BYTES, even, odd);
}

HFL_INLINE vec512 step(group *g, const lane_table *t, size_t i, variant v) {
    const vec512 a = g->planes[0][0], b = g->planes[1][0], zero = simde_mm512_setzero_si512();
    const vec512 prefix = join(simde_mm512_srli_epi16(a, 9), simde_mm512_srli_epi16(b, 1));
    const vec512 suffix = join(simde_mm512_srli_epi16(a, 6), simde_mm512_slli_epi16(b, 2));
    vec512 len = look_up_128(t->by_prefix, prefix);
    if (v.in_series) {
        len = look_up_128(t->by_suffix, simde_mm512_ternarylogic_epi32(len, suffix, simde_mm512_set1_epi8(7), TERNARY_A | (TERNARY_B & TERNARY_C)));
    } else {
        len = simde_mm512_min_epu8(len, look_up_128(t->by_suffix, suffix));
    }
    const vec512 lb = simde_mm512_srli_epi16(len, 8);
    const size_t np = (11 * (STEPS - 1 - i) + 15) / 16, had = (11 * (STEPS - i) + 15) / 16;
    HFL_UNROLL
    for (size_t p = 0; p < PLANES; p++) {
        if (p < np) {
        g->planes[0][p] = funnel_left_16(g->planes[0][p], g->planes[0][p + 1 < had ? p + 1 : p], len);
        g->planes[1][p] = funnel_left_16(g->planes[1][p], g->planes[1][p + 1 < had ? p + 1 : p], lb);
        }
    }
    g->used = simde_mm512_add_epi8(g->used, len);
    const vec512 code = join(funnel_left_16(zero, a, len), simde_mm512_slli_epi16(funnel_left_16(zero, b, lb), 8));
    return look_up_256(t->symbols, simde_mm512_add_epi8(code, simde_mm512_permutexvar_epi8(len, t->rank_offsets)), v.upper);
}

enum { ROWS = 64 + 2 * STEPS };

HFL_NOINLINE static void flush(uint8_t *dst, size_t stride, const vec512 *rows, size_t lanes, size_t count, size_t last_count) {
    vec512 q[4][16];
    HFL_NO_UNROLL
    for (size_t j = 0; j < 4; j++) {
        transpose_8_in_lanes(q[j], rows + 16 * j);
    }
    if (lanes == 64 && last_count == 64) {
        HFL_NO_UNROLL
        for (size_t i = 0; i < 16; i++) {
            vec512 out[4];
            transpose_lanes(out, (vec512[4]){q[0][i], q[1][i], q[2][i], q[3][i]});
            HFL_UNROLL
            for (size_t k = 0; k < 4; k++) {
                simde_mm512_storeu_si512(dst + (i + 16 * k) * stride, out[k]);
                if (PF & 1) __builtin_prefetch(dst + (i + 16 * k) * stride + 64, 1);
            }
        }
        return;
    }
    for (size_t i = 0; i < 16; i++) {
        vec512 out[4];
        transpose_lanes(out, (vec512[4]){q[0][i], q[1][i], q[2][i], q[3][i]});
        HFL_UNROLL
        for (size_t k = 0; k < 4; k++) {
            const size_t lane = i + 16 * k;
            if (lane + 1 < lanes) store_first_bytes(dst + lane * stride, out[k], count);
            else if (lane + 1 == lanes && last_count) store_first_bytes(dst + lane * stride, out[k], last_count);
        }
    }
}

HFL_INLINE bool decode_groups(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const lane_table *table, size_t groups, variant v) {
    const size_t stride = lanes->stride;
    const size_t last_size = lanes->symbols - (lanes->count - 1) * stride;
    const vec512 limit = simde_mm512_set1_epi32((int32_t)(lanes->marks[lanes->count] / 8));
    cursors at[2];
    group g[2];
    vec512 rows[2][ROWS];
    _Alignas(64) uint8_t phases[128];
    for (size_t lane = 0; lane < 64 * groups; lane++) {
        const uint32_t mark = lane < lanes->count ? lanes->marks[lane] : 0;
        at[lane / 64].clamped[lane % 4][lane % 64 / 4] = at[lane / 64].offsets[lane % 4][lane % 64 / 4] = mark / 8;
        phases[lane] = mark % 8;
    }
    HFL_UNROLL
    for (size_t k = 0; k < groups; k++) g[k].used = simde_mm512_load_si512(phases + 64 * k);
    size_t have = 0;
    size_t want = stride % 64 == 0 && stride > 256 && !(PF & 4) ? 64 - (uintptr_t)dst % 64 : 64;
    if (LAG && groups == 2) { refill_half(&g[0], bits, &at[0], 0); refill_half(&g[0], bits, &at[0], 1);
        HFL_UNROLL
        for (size_t i = 0; i < STEPS / 2; i++) rows[0][i] = step(&g[0], table, i, v);
    }
    for (size_t done = 0; done < stride;) {
        want = hfl_min(want, stride - done);
        while (have < want) {
          if (LAG && groups == 2) {
            HFL_UNROLL
            for (size_t k = 0; k < 2; k++) {
                const size_t o = 1 - k;
                /* k is halfway; o needs a refill */
                const size_t H = STEPS / 2;
                vec512 *rk = rows[k] + have, *ro = rows[o] + have + (k ? STEPS : 0);
                HFL_UNROLL
                for (size_t s = 0; s < H + LAG; s++) {
                    if (s < STEPS - H) rk[H + s] = step(&g[k], table, H + s, v);
                    if (s == 0) refill_half(&g[o], bits, &at[o], 0);
                    if (s == (LAG > 2 ? LAG - 2 : 0)) refill_half(&g[o], bits, &at[o], 1);
                    if (s == STEPS - H - 1) advance(&g[k], &at[k], limit);
                    if (s + 1 > LAG) ro[s - LAG] = step(&g[o], table, s - LAG, v);
                }
            }
          } else {
            HFL_UNROLL
            for (size_t k = 0; k < groups; k++) {
                refill_half(&g[k], bits, &at[k], 0);
                refill_half(&g[k], bits, &at[k], 1);
            }
            HFL_UNROLL
            for (size_t i = 0; i < STEPS; i++) {
                HFL_UNROLL
                for (size_t k = 0; k < groups; k++) rows[k][have + i] = step(&g[k], table, i, v);
            }
            HFL_UNROLL
            for (size_t k = 0; k < groups; k++) advance(&g[k], &at[k], limit);
          }
            have += STEPS;
        }
        for (size_t k = 0; k < groups; k++) {
            const size_t n = hfl_min(lanes->count - 64 * k, 64);
            const size_t last = k + 1 < groups ? want : last_size > done ? hfl_min(last_size - done, want) : 0;
            if (!(PF & 2)) flush(dst + 64 * k * stride + done, stride, rows[k], n, want, last);
            else __asm__ volatile("" :: "r"(rows) : "memory");
            HFL_UNROLL
            for (size_t i = 0; i < STEPS + (LAG ? STEPS / 2 : 0); i++) rows[k][i] = rows[k][want + i];
        }
        done += want;
        have -= want;
        want = 64;
    }
    if (LAG) return true;
    bool ok = true;
    HFL_UNROLL
    for (size_t k = 0; k < groups; k++) {
        vec512 surplus = simde_mm512_setzero_si512();
        for (size_t i = 0; i < have; i++) surplus = simde_mm512_add_epi8(surplus, look_up_256(table->lengths, rows[k][i], true));
        simde_mm512_store_si512(phases + 64 * k, simde_mm512_sub_epi8(g[k].used, surplus));
    }
    for (size_t lane = 0; lane + 1 < lanes->count; lane++) {
        ok &= at[lane / 64].offsets[lane % 4][lane % 64 / 4] * 8 + (uint32_t)(int8_t)phases[lane] == lanes->marks[lane + 1];
    }
    uint32_t end = lanes->marks[lanes->count - 1];
    for (size_t i = 0; i < last_size; i++) end += ((const uint8_t *)table->lengths)[dst[lanes->symbols - 1 - i]];
    return ok && end == lanes->marks[lanes->count];
}

bool hfl_avx512_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *memory) {
    if (lanes->count < VECTOR_LANES_MIN) {
        return hfl_scalar_decode(dst, bits, lanes, memory);
    }
    const lane_table *table = memory;
    if (lanes->count <= 64) {
        if (table->in_series) return decode_groups(dst, bits, lanes, table, 1, (variant){true, true});
        return decode_groups(dst, bits, lanes, table, 1, (variant){false, true});
    }
    if (table->in_series) return decode_groups(dst, bits, lanes, table, 2, (variant){true, true});
    if (table->has_upper_ranks) return decode_groups(dst, bits, lanes, table, 2, (variant){false, true});
    return decode_groups(dst, bits, lanes, table, 2, (variant){false, false});
}
