/* Payloads that the format allows but no planner would choose: any ids, nested in any way, over streams of
 * any bytes, and then perhaps damaged. Every set gives the verdict and the content of the reference, in a
 * context that is no larger than the content calls for. */
#include <stdlib.h>

#include "fuzz/content.h"
#include "fuzz/contexts.h"
#include "fuzz/damage.h"
#include "model/plan/choose.h"
#include "model/transforms/values.h"
#include "support/chunk_codec.h"

enum {
    SEGMENTS_MAX = 3,
    SIZE_MAX_FUZZED = SEGMENTS_MAX * HFL_CAPPED_SIZE_MAX,
    PAYLOAD_SIZE_MAX = 8 * SIZE_MAX_FUZZED
};

typedef struct {
    fuzz_input *input;
    hfl_sections_writer out;
    bool valid;
} composer;

/* At the level that has every coder. */
static hfl_planner *planner(void) {
    static hfl_block_encoder blocks;
    static hfl_planner *made;
    for (hfl_arena arena = {.content_max = HFL_CAPPED_SIZE_MAX}; made == NULL; arena.used = 0) {
        blocks = hfl_block_encoder_in(&arena, kernels_of(fastest_set()));
        made = hfl_planner_in(&arena, &blocks, HFL_LEVEL_MAX, &(hfl_filter_choice){.automatic = true});
        if (made == NULL) {
            arena.base = aligned_alloc(HFL_ALIGNMENT, arena.used);
            REQUIRE(arena.base != NULL);
        }
    }
    return made;
}

/* Any method that the format allows, with any parameters. */
static hfl_form choose_form(composer *self, const hfl_stream *stream, hfl_depth depth) {
    static const hfl_method *const methods[] = {
        &hfl_blocks_coder,     &hfl_matches_coder,     &hfl_sorted_coder,
        &hfl_pairs_transform,  &hfl_sparse_transform,  &hfl_sequence_transform,
        &hfl_values_transform, &hfl_divisor_transform, &hfl_machine_code_transform};
    hfl_form form = {.method = methods[choose_below(self->input, COUNT_OF(methods))]};
    const bool packs = form.method->depth == HFL_DEPTH_REPACKING;
    if (!hfl_method_takes(form.method, depth, stream->size) || (stream->size == 0 && !packs)) {
        form.method = &hfl_blocks_coder;
    } else if (form.method == &hfl_matches_coder) {
        form.parameters[0] = (uint64_t)hfl_matches_coder.level;
    } else if (form.method == &hfl_values_transform) {
        form.shape = choose_values(self->input);
    } else if (form.method == &hfl_machine_code_transform) {
        form.parameters[0] = choose_below(self->input, 5);
    } else if (form.method == &hfl_divisor_transform) {
        form.shape = hfl_planes(2U << choose_below(self->input, 3));
        form.shape.phase = (unsigned)choose_below(self->input, HFL_WIDTH_MAX);
        form.parameters[0] = 1 + choose_below(self->input, UINT8_MAX);
        form.parameters[0] <<= choose_below(self->input, 8 * form.shape.width - 7);
        form.parameters[1] = choose_size(self->input, 15);
    }
    for (size_t nibble = 0; packs && form.method->split != NULL && nibble < HFL_NIBBLES; nibble++) {
        ((uint8_t *)form.parameters)[nibble] = (uint8_t)((stream->size > 0 ? stream->bytes[0] : 0) + nibble);
    }
    return form;
}

static void write_tree(composer *self, hfl_writer scratch, const hfl_stream *stream, hfl_depth depth) {
    hfl_plan plan = {*stream, choose_form(self, stream, depth), .count = 0};
    const hfl_method *method = plan.form.method;
    hfl_split split = {planner()->coding.blocks->kernels, &planner()->tiles, &scratch, .count = 0};
    if (method->split != NULL && method->split(&split, &plan.form, stream)) {
        plan.header_start = split.header_start;
        plan.header_end = split.header;
    } else if (method->split != NULL) {
        plan.form = (hfl_form){.method = &hfl_blocks_coder};
    }
    hfl_write_plan(&planner()->coding, &self->out, &plan);
    for (size_t i = 0; i < split.count; i++) {
        write_tree(self, scratch, &split.streams[i], hfl_depth_below(method, depth));
    }
}

static void write_stream(composer *self, const uint8_t *bytes, size_t size, hfl_depth depth) {
    static _Alignas(HFL_ALIGNMENT) uint8_t scratch[8 * HFL_CAPPED_SIZE_MAX];
    write_tree(self, hfl_writer_over(scratch, sizeof scratch), &(hfl_stream){.bytes = bytes, .size = size},
               depth);
}

static void write_any_stream(composer *self, size_t size, hfl_depth depth) {
    static uint8_t bytes[HFL_CAPPED_SIZE_MAX];
    choose_filling(self->input, bytes, size);
    write_stream(self, bytes, size, depth);
}

static void write_any_bulk(composer *self, size_t size) {
    uint8_t *space = hfl_write_space(&self->out.bulk, size);
    REQUIRE(space != NULL);
    choose_filling(self->input, space, size);
}

/* Values as releases before 1.2 wrote them: with stored planes, and some under ids of their own. */
static void write_old_values(composer *self, size_t size) {
    const unsigned id = HFL_ID_PLANES_2 + (unsigned)choose_below(self->input, 2 * HFL_ID_DELTA_8);
    const bool old = hfl_is_old_values_id(id);
    const hfl_shape shape =
        !old ? choose_values(self->input)
        : id < HFL_ID_DELTA_8
            ? hfl_planes(2U << (id - HFL_ID_PLANES_2) % 3)
            : hfl_deltas(1U << (id - HFL_ID_DELTA_8), 1 + (unsigned)choose_below(self->input, 32), 1);
    const size_t head = (old ? shape.order * hfl_stride(&shape) : 0) + choose_size(self->input, 7);
    const size_t unit = old ? shape.width : hfl_stride(&shape);
    if (head + unit > size) {
        write_any_stream(self, size, HFL_DEPTH_SEGMENT);
        return;
    }
    const size_t planes = hfl_plane_count(&shape);
    const size_t plane_size = (size - head) / unit * unit / planes;
    uint8_t stored[HFL_STRIDE_MAX / 8] = {0};
    size_t coded = planes;
    corpus_random random = choose_random(self->input);
    for (size_t k = 0; k < planes; k++) {
        const bool is_stored = corpus_random_below(&random, 2) == 0;
        stored[k / 8] |= (uint8_t)(is_stored << k % 8);
        coded -= is_stored;
    }
    hfl_write_byte(&self->out.fields, old ? id : hfl_values_transform.id);
    if (!old) {
        hfl_shape_write(&self->out.fields, &shape);
    } else if (shape.order > 0) {
        hfl_write_byte(&self->out.fields, shape.channels);
    }
    hfl_write_byte(&self->out.fields, (unsigned)head);
    hfl_write_bytes(&self->out.fields, stored, hfl_divide_up(planes, 8));
    write_any_bulk(self, size - coded * plane_size);
    for (size_t k = 0; k < coded; k++) {
        write_any_stream(self, plane_size, HFL_DEPTH_PACKING);
    }
}

/* Pairs of varints for `size` bytes of text. With an `end_size` they are lines, and otherwise runs of case.
 * Returns the bytes that are not line ends. A pair that does not fit is rare, and makes the stream invalid.
 */
static size_t write_pairs(composer *self, size_t size, size_t left, size_t end_size) {
    uint8_t bytes[256];
    hfl_writer pairs = hfl_writer_over(bytes, hfl_min(sizeof bytes, size / 4));
    size_t letters = left;
    for (size_t n = choose_size(self->input, 5); n > 0 && hfl_writer_room(&pairs) >= 2 * HFL_VARINT_BYTES_MAX;
         n--) {
        const bool is_wild = choose_one_in(self->input, 64);
        const size_t first = choose_size(self->input, is_wild ? 28 : 9);
        const size_t second = choose_size(self->input, is_wild ? 28 : 12);
        const uint64_t taken = end_size > 0 ? (uint64_t)(first + end_size) * second : first + second;
        if (taken <= left) {
            left -= (size_t)taken;
            letters -= end_size * second;
        } else if (is_wild) {
            self->valid = false;
        } else {
            continue;
        }
        hfl_write_varint(&pairs, first);
        hfl_write_varint(&pairs, second);
    }
    hfl_write_varint(&self->out.fields, (size_t)(pairs.at - bytes));
    write_stream(self, bytes, (size_t)(pairs.at - bytes), HFL_DEPTH_PACKING);
    return letters;
}

static void write_sequence(composer *self, size_t size) {
    const bool crlf = choose_one_in(self->input, 2);
    hfl_write_byte(&self->out.fields, hfl_sequence_transform.id);
    hfl_write_byte(&self->out.fields, crlf);
    const size_t letters = write_pairs(self, size, size, 1U + crlf);
    write_pairs(self, size, letters, 0);
    hfl_write_varint(&self->out.fields, letters);
    write_any_stream(self, letters, HFL_DEPTH_PACKING);
}

/* Returns the size of the content. */
static size_t write_segments(composer *self) {
    size_t total = 0;
    hfl_write_byte(&self->out.fields, HFL_MODEL_SEGMENTS);
    for (size_t left = 1 + choose_below(self->input, SEGMENTS_MAX); left > 0; left--) {
        const size_t size = choose_one_in(self->input, 128)
                                ? HFL_CAPPED_SIZE_MAX - choose_size(self->input, 19)
                                : 1 + choose_size(self->input, 15);
        const size_t form = choose_below(self->input, 4);
        hfl_write_varint(&self->out.fields, size);
        if (form <= 1) {
            write_any_stream(self, size, HFL_DEPTH_SEGMENT);
        } else if (form == 2) {
            write_sequence(self, size);
        } else {
            write_old_values(self, size);
        }
        total += size;
    }
    return total;
}

static hfl_status decode(size_t set, uint8_t *dst, size_t size, const uint8_t *payload,
                         const hfl_payload_layout *layout) {
    static guarded_region workspace;
    if (workspace.start == NULL) {
        workspace = guarded_map((size_t)5 * SIZE_MAX_FUZZED);
    }
    hfl_arena arena = {.content_max = size};
    hfl_block_decoder blocks;
    hfl_chunk_decoder *decoder = NULL;
    while (decoder == NULL) {
        arena = (hfl_arena){arena.used > 0 ? fenced_memory(arena.used) : NULL, 0, size};
        blocks = hfl_block_decoder_in(&arena, kernels_of(set));
        decoder = hfl_chunk_decoder_in(&arena, &blocks);
    }
    hfl_chunk_decoder_lend(decoder, guarded_workspace(&workspace));
    return hfl_chunk_decode(decoder, dst, size,
                            fenced_input(payload, layout->bulk_size + layout->fields_size), layout, NULL);
}

static void run(fuzz_input *input) {
    static uint8_t payload[PAYLOAD_SIZE_MAX];
    static uint8_t fields[SIZE_MAX_FUZZED];
    static uint8_t expected[SIZE_MAX_FUZZED];
    fuzz_input harm = choose_bytes(input, 20);
    composer self = {
        input, {hfl_writer_over(payload, sizeof payload), hfl_writer_over(fields, sizeof fields)}, true};
    const size_t size = write_segments(&self);
    const hfl_payload_layout layout = {.bulk_size = (size_t)(self.out.bulk.at - payload),
                                       .fields_size = (size_t)(self.out.fields.at - fields)};
    hfl_write_bytes(&self.out.bulk, fields, layout.fields_size);
    REQUIRE(!hfl_sections_overflowed(&self.out));

    const size_t damages = choose_below(&harm, 4);
    for (size_t i = 0; i < damages; i++) {
        const bool in_bulk = choose_one_in(&harm, 3);
        damage_byte(&harm, payload + (in_bulk ? 0 : layout.bulk_size),
                    in_bulk ? layout.bulk_size : layout.fields_size);
    }
    const hfl_status verdict = decode(0, expected, size, payload, &layout);
    REQUIRE(damages > 0 || verdict == (self.valid ? HFL_OK : HFL_ERROR_CORRUPT));
    for (size_t set = 1; kernel_set(set) != NULL; set++) {
        uint8_t *content = fenced_output(size);
        REQUIRE(decode(set, content, size, payload, &layout) == verdict);
        REQUIRE(verdict != HFL_OK || memcmp(content, expected, size) == 0);
    }
}

const fuzz_target fuzz_payloads = {"payloads", run, NULL};
