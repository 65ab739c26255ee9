/* Payloads that the format allows but no planner would choose: any ids, nested in any way, over streams of
 * any bytes, and then perhaps damaged. Every set gives the verdict and the content of the reference, in a
 * context that is no larger than the content calls for. */
#include <stdlib.h>

#include "fuzz/content.h"
#include "fuzz/contexts.h"
#include "fuzz/damage.h"
#include "model/filters/sequence.h"
#include "model/planes.h"
#include "support/chunk_codec.h"

enum {
    SEGMENTS_MAX = 3,
    SIZE_MAX_FUZZED = SEGMENTS_MAX * HFL_FILTERED_SIZE_MAX,
    PAYLOAD_SIZE_MAX = 8 * SIZE_MAX_FUZZED
};

typedef struct {
    fuzz_input *input;
    hfl_sections_writer out;
    bool valid;
} composer;

static const hfl_kernels *kernels_of(size_t set) {
    const hfl_kernels *kernels;
    REQUIRE(hfl_kernels_select(kernel_set(set), &kernels) == HFL_OK);
    return kernels;
}

static const hfl_coders *coders(void) {
    static hfl_block_encoder blocks;
    static hfl_coders made;
    static uint8_t *memory;
    for (hfl_arena arena = {.content_max = HFL_FILTERED_SIZE_MAX}; made.trial_bulk == NULL; arena.used = 0) {
        blocks = hfl_block_encoder_in(&arena, kernels_of(fastest_set()));
        made = hfl_coders_in(&arena, &blocks, HFL_KINDS_MATCHES | HFL_KINDS_SORTED, HFL_MATCH_LEVEL_MIN,
                             HFL_FILTERED_SIZE_MAX);
        if (memory == NULL) {
            arena.base = memory = aligned_alloc(HFL_ALIGNMENT, arena.used);
            REQUIRE(memory != NULL);
        }
    }
    return &made;
}

static void write_id(composer *self, hfl_filter_kind kind) {
    const hfl_filter filter = hfl_filter_of_kind(kind);
    hfl_filter_write(&self->out.fields, &filter);
}

static void write_packed(composer *self, uint8_t *scratch, const uint8_t *bytes, size_t size,
                         unsigned depth) {
    hfl_filter_kind kind = (hfl_filter_kind)choose_below(self->input, HFL_FILTER_SORTED + 1);
    const bool packs = kind == HFL_FILTER_PAIRS || kind == HFL_FILTER_SPARSE;
    kind = (packs ? depth == HFL_PACKING_DEPTH_MAX : size == 0) ? HFL_FILTER_NONE : kind;
    write_id(self, kind);
    if (!packs || kind == HFL_FILTER_NONE) {
        hfl_code_stream(coders(), &self->out, kind, HFL_MATCH_LEVEL_MIN, bytes, size);
        return;
    }
    uint8_t map[HFL_NIBBLES];
    for (size_t nibble = 0; nibble < HFL_NIBBLES; nibble++) {
        map[nibble] = (uint8_t)((size > 0 ? bytes[0] : 0) + nibble);
    }
    hfl_packed packed = hfl_packed_over(scratch, kind, size);
    hfl_pack(&coders()->blocks->kernels->filter, &packed, bytes, map);
    hfl_packed_write(&self->out.fields, &packed);
    write_packed(self, hfl_packed_end(&packed), packed.groups, packed.groups_size, depth + 1);
    write_packed(self, hfl_packed_end(&packed), packed.escapes, hfl_packed_escapes_size(&packed), depth + 1);
}

static void write_stream(composer *self, const uint8_t *bytes, size_t size) {
    static _Alignas(HFL_ALIGNMENT) uint8_t scratch[4 * HFL_FILTERED_SIZE_MAX];
    write_packed(self, scratch, bytes, size, 0);
}

static void write_any_stream(composer *self, size_t size) {
    static uint8_t bytes[HFL_FILTERED_SIZE_MAX];
    choose_filling(self->input, bytes, size);
    write_stream(self, bytes, size);
}

static void write_any_bulk(composer *self, size_t size) {
    uint8_t *space = hfl_write_space(&self->out.bulk, size);
    REQUIRE(space != NULL);
    choose_filling(self->input, space, size);
}

static void write_values(composer *self, size_t size) {
    const hfl_filter filter = choose_values(self->input);
    const bool basic = hfl_filter_is_basic(&filter);
    const size_t head = hfl_least_head(&filter, basic) + choose_size(self->input, 7);
    const hfl_planes_layout layout = hfl_lay_out_planes(&filter, basic, size, hfl_min(head, size));
    if (layout.values.count == 0) {
        write_any_stream(self, size);
        return;
    }
    hfl_stored_mask stored = {{0}};
    size_t stored_count = 0;
    corpus_random random = choose_random(self->input);
    for (size_t k = 0; k < layout.streams; k++) {
        const bool is_stored = corpus_random_below(&random, 2) == 0;
        stored.bits[k / 8] |= (uint8_t)(is_stored << k % 8);
        stored_count += is_stored;
    }
    hfl_filter_write(&self->out.fields, &filter);
    hfl_write_byte(&self->out.fields, (unsigned)head);
    hfl_write_bytes(&self->out.fields, stored.bits, layout.mask_size);
    write_any_bulk(self, head + layout.tail + stored_count * layout.stream_size);
    for (size_t k = stored_count; k < layout.streams; k++) {
        write_any_stream(self, layout.stream_size);
    }
}

/* Pairs of varints for `size` bytes of text. With an `end_size` they are lines, and otherwise runs of case.
 * Returns the bytes that are not line ends. A pair that does not fit is rare, and makes the stream invalid.
 */
static size_t write_pairs(composer *self, size_t size, size_t left, size_t end_size) {
    uint8_t bytes[256];
    hfl_writer pairs =
        hfl_writer_over(bytes, hfl_min(sizeof bytes, hfl_sequence_stream_max(HFL_SEQUENCE_LINES, size)));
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
    write_stream(self, bytes, (size_t)(pairs.at - bytes));
    return letters;
}

static void write_sequence(composer *self, size_t size) {
    const bool crlf = choose_one_in(self->input, 2);
    write_id(self, HFL_FILTER_SEQUENCE);
    hfl_write_byte(&self->out.fields, crlf);
    const size_t letters = write_pairs(self, size, size, 1U + crlf);
    write_pairs(self, size, letters, 0);
    hfl_write_varint(&self->out.fields, letters);
    write_any_stream(self, letters);
}

/* Returns the size of the content. */
static size_t write_segments(composer *self) {
    size_t total = 0;
    hfl_write_byte(&self->out.fields, HFL_MODEL_SEGMENTS);
    for (size_t left = 1 + choose_below(self->input, SEGMENTS_MAX); left > 0; left--) {
        const size_t size = choose_one_in(self->input, 128)
                                ? HFL_FILTERED_SIZE_MAX - choose_size(self->input, 19)
                                : 1 + choose_size(self->input, 15);
        const size_t form = choose_below(self->input, 4);
        hfl_write_varint(&self->out.fields, size);
        if (form == 0) {
            write_any_stream(self, size);
        } else if (form == 1) {
            write_sequence(self, size);
        } else {
            write_values(self, size);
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
