/* The lane decoder around its inner loop: starting the lanes, storing their lines, checking their ends. */
#include "kernels/scalar/entropy.h"
#include "simd/avx512/entropy.h"
#include "simd/avx512/lanes.h"
#include "simd/avx512/lookup.h"
#include "simd/avx512/transpose.h"

/* Lanes that the bitstream does not have repeat the first, and are never stored. */
static void start_lanes(lane_decoder *decoder, const uint8_t *bits, const hfl_lanes *lanes,
                        const lane_table *table) {
    const size_t groups_needed = hfl_divide_up(lanes->count, GROUP_LANES);
    decoder->table = table;
    decoder->bits = bits;
    decoder->group_count = groups_needed > 2 ? GROUPS_MAX : groups_needed;
    decoder->row_count = 0;
    decoder->stride = lanes->stride;
    decoder->offset_limit = lanes->marks[lanes->count] / 8 + OVERRUN_MAX;
    for (size_t lane = 0; lane < decoder->group_count * GROUP_LANES; lane++) {
        lane_group *group = &decoder->groups[lane / GROUP_LANES];
        const uint32_t mark = lane < lanes->count ? lanes->marks[lane] : 0;
        group->offsets[lane % 2][lane % GROUP_LANES / 2] = mark / 8;
        group->phases[lane % GROUP_LANES] = mark % 8;
    }
    hfl_avx512_start_rounds(decoder);
}

/* Where one line of each lane of a group goes. */
typedef struct {
    uint8_t *first;
    size_t stride;
    size_t size;
    size_t
        end; /* of the output, counted from `first`: the last lane is short, and those after it are absent */
} line_targets;

HFL_INLINE void store_line(const line_targets *targets, size_t lane, vec512 line, bool all_whole) {
    const size_t start = lane * targets->stride;
    if (all_whole) {
        simde_mm512_storeu_si512(targets->first + start, line);
    } else if (start < targets->end) {
        store_first_bytes(targets->first + start, line, hfl_min(targets->size, targets->end - start));
    }
}

/* Transposes the rows for four lanes in every eight, from `first_lane` (0 or 4): that fits the registers. */
HFL_INLINE void store_half_of_lines(const line_targets *targets, const vec512 *rows, size_t first_lane,
                                    bool all_whole) {
    vec512 quarters[4][4]; /* [quarter of a line][lane]: 16 symbols of four lanes that lie 8 apart */
    HFL_UNROLL
    for (size_t quarter = 0; quarter < 4; quarter++) {
        vec512 fours[4];
        HFL_UNROLL
        for (size_t i = 0; i < 4; i++, rows += 2) {
            fours[i] = first_lane == 0 ? simde_mm512_unpacklo_epi16(rows[0], rows[1])
                                       : simde_mm512_unpackhi_epi16(rows[0], rows[1]);
        }
        transpose_32_in_lanes(quarters[quarter], fours);
    }
    HFL_UNROLL
    for (size_t lane = 0; lane < 4; lane++) {
        vec512 lines[4];
        transpose_lanes(
            lines, (vec512[4]){quarters[0][lane], quarters[1][lane], quarters[2][lane], quarters[3][lane]});
        HFL_UNROLL
        for (size_t i = 0; i < 4; i++) {
            store_line(targets, first_lane + lane + 8 * i, lines[i], all_whole);
        }
    }
}

HFL_INLINE void store_lines(line_targets targets, const vec512 *rows) {
    if (targets.size == LINE_SYMBOLS && (GROUP_LANES - 1) * targets.stride + LINE_SYMBOLS <= targets.end) {
        store_half_of_lines(&targets, rows, 0, true);
        store_half_of_lines(&targets, rows, 4, true);
    } else {
        store_half_of_lines(&targets, rows, 0, false);
        store_half_of_lines(&targets, rows, 4, false);
    }
}

/* Stores `size` symbols of every lane, from its symbol `done` on, and drops the rows that this empties. */
HFL_NOINLINE static void store_rows(lane_decoder *decoder, uint8_t *dst, const hfl_lanes *lanes, size_t done,
                                    size_t size) {
    for (size_t k = 0; k < decoder->group_count; k++) {
        vec512 *rows = decoder->groups[k].rows;
        const size_t start = k * GROUP_LANES * lanes->stride + done;
        if (start < lanes->symbols) {
            store_lines((line_targets){dst + start, lanes->stride, size, lanes->symbols - start}, rows);
        }
        vec512 kept[SPARE_ROWS];
        HFL_UNROLL
        for (size_t row = 0; row < SPARE_ROWS; row++) {
            kept[row] = rows[size / 2 + row];
        }
        HFL_UNROLL
        for (size_t row = 0; row < SPARE_ROWS; row++) {
            rows[row] = kept[row];
        }
    }
    decoder->row_count -= size / 2;
}

/* The bits that each lane of a group spent on symbols past the stride, which are all that its rows still
 * hold. */
static void measure_surplus(uint16_t surplus[GROUP_LANES], const lane_decoder *decoder,
                            const lane_group *group, size_t stride) {
    vec512 sums = simde_mm512_setzero_si512();
    uint64_t past_stride = stride % 2 == 0 ? UINT64_MAX : 0xAAAAAAAAAAAAAAAAU;
    for (size_t row = 0; row < decoder->row_count; row++, past_stride = UINT64_MAX) {
        sums = simde_mm512_mask_add_epi8(sums, past_stride, sums,
                                         look_up_256(decoder->table->lengths, group->rows[row], true));
    }
    simde_mm512_storeu_si512(surplus, simde_mm512_maddubs_epi16(sums, simde_mm512_set1_epi8(1)));
}

static bool full_lanes_end_on_marks(const lane_decoder *decoder, const hfl_lanes *lanes) {
    uint32_t differences = 0;
    for (size_t first = 0; first + 1 < lanes->count; first += GROUP_LANES) {
        const lane_group *group = &decoder->groups[first / GROUP_LANES];
        uint16_t surplus[GROUP_LANES];
        measure_surplus(surplus, decoder, group, lanes->stride);
        for (size_t lane = 0; lane < hfl_min(GROUP_LANES, lanes->count - 1 - first); lane++) {
            const uint32_t end = 8 * group->offsets[lane % 2][lane / 2] + group->phases[lane] - surplus[lane];
            differences |= end ^ lanes->marks[first + lane + 1];
        }
    }
    return differences == 0;
}

/* The last lane ran on with the others, so its end is found from what it wrote. */
static bool last_lane_ends_on_mark(const lane_table *table, const uint8_t *dst, const hfl_lanes *lanes) {
    const vec512 zero = simde_mm512_setzero_si512();
    vec512 sums = zero;
    for (size_t at = (lanes->count - 1) * lanes->stride; at < lanes->symbols; at += 64) {
        const size_t left = lanes->symbols - at;
        const vec512 lengths = look_up_256(table->lengths, load_first_bytes(dst + at, left), true);
        sums = simde_mm512_add_epi64(
            sums, simde_mm512_sad_epu8(simde_mm512_maskz_mov_epi8(low_mask(left), lengths), zero));
    }
    uint64_t parts[8];
    simde_mm512_storeu_si512(parts, sums);
    uint64_t end = lanes->marks[lanes->count - 1];
    for (size_t i = 0; i < 8; i++) {
        end += parts[i];
    }
    return end == lanes->marks[lanes->count];
}

/* When all lanes start at the same place in a cache line, a short first line aligns all that follow. */
static size_t first_line_size(const uint8_t *dst, size_t stride) {
    const size_t to_boundary = LINE_SYMBOLS - (uintptr_t)dst % LINE_SYMBOLS;
    const bool pays = stride % LINE_SYMBOLS == 0 && stride > 4 * (size_t)LINE_SYMBOLS && to_boundary % 2 == 0;
    return pays ? to_boundary : LINE_SYMBOLS;
}

bool hfl_avx512_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *table) {
    if (lanes->count < VECTOR_LANES_MIN) {
        return hfl_scalar_decode(dst, bits, lanes, table);
    }
    lane_decoder decoder;
    start_lanes(&decoder, bits, lanes, table);
    size_t size = first_line_size(dst, lanes->stride);
    for (size_t done = 0; done < lanes->stride; done += size, size = LINE_SYMBOLS) {
        size = hfl_min(size, lanes->stride - done);
        decoder.first_line = dst + done;
        hfl_avx512_run_rounds(&decoder, hfl_divide_up(size, 2));
        store_rows(&decoder, dst, lanes, done, size);
    }
    return full_lanes_end_on_marks(&decoder, lanes) && last_lane_ends_on_mark(table, dst, lanes);
}
