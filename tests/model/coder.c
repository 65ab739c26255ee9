#include "model/coder.h"

#include <stdio.h>

#include "support/unit.h"

enum {
    BULK_MAX = 2 * CODER_CONTENT_MAX,
    FIELDS_MAX = CODER_CONTENT_MAX / 8,
    WORKSPACE_MAX = 5 * CODER_CONTENT_MAX,
    ENCODER_MEMORY_MAX = 128 << 20
};

/* In both contexts the scratch comes last, so that it ends at the guard page. */
static size_t lay_out_decoder(coder *self, const hfl_kernels *kernels, uint8_t *base) {
    hfl_arena arena = {.base = base};
    self->block_encoder = hfl_block_encoder_in(&arena, kernels);
    self->block_decoder = hfl_block_decoder_in(&arena, kernels);
    self->reader = hfl_payload_reader_in(&arena, &self->block_decoder);
    self->reader.workspace = guarded_workspace(&self->workspace);
    return arena.used;
}

typedef struct {
    hfl_planner *planner;
    hfl_span *spans;
    size_t size;
} encoder;

static encoder lay_out_encoder(const coder *self, uint8_t *base, size_t content_size,
                               const hfl_filter_choice *choice) {
    hfl_arena arena = {.base = base, .content_max = content_size};
    hfl_span *spans = hfl_arena_take(&arena, hfl_spans_max(content_size) * sizeof *spans);
    hfl_planner *planner = hfl_planner_in(&arena, &self->block_encoder, self->level, choice);
    return (encoder){planner, spans, arena.used};
}

coder *coder_open(const char *set) {
    const hfl_kernels *kernels;
    if (hfl_kernels_select(set, &kernels) != HFL_OK) {
        return NULL;
    }
    coder *self = test_calloc(1, sizeof *self);
    const size_t size = lay_out_decoder(self, kernels, NULL);
    self->decoder_memory = guarded_map(size);
    lay_out_decoder(self, kernels, guarded_place(self->decoder_memory, size, GUARD_AFTER));
    self->encoder_memory = guarded_map(ENCODER_MEMORY_MAX);
    self->workspace = guarded_map(WORKSPACE_MAX);
    self->content = guarded_map(CODER_CONTENT_MAX);
    self->bulk = guarded_map(BULK_MAX);
    self->fields = guarded_map(FIELDS_MAX);
    self->side = GUARD_AFTER;
    self->level = 1;
    return self;
}

void coder_close(coder *self) {
    guarded_unmap(self->encoder_memory);
    guarded_unmap(self->decoder_memory);
    guarded_unmap(self->workspace);
    guarded_unmap(self->content);
    guarded_unmap(self->bulk);
    guarded_unmap(self->fields);
    test_free(self);
}

int coder_setup(void **state) {
    *state = coder_open(NULL);
    return *state == NULL;
}

int coder_teardown(void **state) {
    coder_close(*state);
    return 0;
}

void coder_rewind(coder *self, size_t bulk_capacity) {
    self->start.bulk = hfl_writer_over(guarded_place(self->bulk, bulk_capacity, self->side), bulk_capacity);
    self->start.fields = hfl_writer_over(self->fields.start, FIELDS_MAX);
    self->out = self->start;
}

size_t coder_bulk_size(const coder *self) {
    return (size_t)(self->out.bulk.at - self->start.bulk.at);
}

size_t coder_size(const coder *self) {
    return hfl_sections_growth(&self->out, &self->start);
}

void coder_encode(coder *self, const uint8_t *content, size_t size, const char *filter) {
    hfl_filter_choice choice;
    assert_int_equal(hfl_filter_choice_parse(&choice, filter), HFL_OK);
    assert_in_range(size, 1, hfl_chunk_size_of_level(self->level));
    const size_t memory_size = lay_out_encoder(self, NULL, size, &choice).size;
    const encoder made =
        lay_out_encoder(self, guarded_place(self->encoder_memory, memory_size, GUARD_AFTER), size, &choice);
    const uint8_t *guarded = guarded_copy(self->content, content, size, self->side);
    hfl_write_byte(&self->out.fields, HFL_MODEL_SEGMENTS);
    hfl_code_segments(made.planner, made.spans, &self->out, guarded, size);
}

static void observe(void *opaque, const char *model, size_t content_size, size_t coded_size) {
    coder *self = opaque;
    if (self->part_count == 0 || strcmp(self->parts[self->part_count - 1].name, model) != 0) {
        assert_in_range(self->part_count, 0, CODER_PARTS_MAX - 1);
        coded_part *part = &self->parts[self->part_count++];
        snprintf(part->name, sizeof part->name, "%s", model);
        part->size = 0;
    }
    self->parts[self->part_count - 1].size += content_size;
    self->observed_size += coded_size;
}

/* Moves what was written up to the guard page. */
static void close_gap(coder *self) {
    const size_t size = coder_bulk_size(self);
    uint8_t *bulk = memmove(guarded_place(self->bulk, size, self->side), self->start.bulk.at, size);
    self->start.bulk = hfl_writer_over(bulk, size);
    self->out.bulk = hfl_writer_over(bulk + size, 0);
}

hfl_status coder_decode(coder *self, size_t size) {
    close_gap(self);
    hfl_sections_reader in = {{self->start.bulk.at, self->out.bulk.at, false},
                              {self->start.fields.at, self->out.fields.at, false},
                              self->out.bulk.at};
    uint8_t *content = memset(guarded_place(self->content, size, self->side), 0xEE, size);
    self->decoded = content;
    self->part_count = 0;
    self->observed_size = 0;
    const hfl_model_observer observer = {observe, self};
    const hfl_status status = hfl_read_payload(&self->reader, &in, content, size, &observer);
    const bool left_over = hfl_reader_left(&in.bulk) + hfl_reader_left(&in.fields) > 0;
    return status == HFL_OK && left_over ? HFL_ERROR_CORRUPT : status;
}

size_t coder_round_trip(coder *self, const uint8_t *content, size_t size, const char *filter) {
    coder_rewind(self, size + size / 2 + 64);
    coder_encode(self, content, size, filter);
    assert_false(hfl_sections_overflowed(&self->out));
    assert_int_equal(coder_decode(self, size), HFL_OK);
    assert_int_equal(memcmp(self->decoded, content, size), 0);
    /* The byte that names the model may belong to no part. */
    assert_in_range(self->observed_size, coder_size(self) - 1, coder_size(self));
    return coder_size(self);
}
