/* Segments written by hand from the specification: valid ones, and each rule broken in turn. */
#include "model/coder.h"
#include "support/unit.h"
#include "support/values.h"

enum {
    ID_NONE = 0,
    ID_PAIRS = 1,
    ID_SPARSE = 2,
    ID_PLANES2 = 3,
    ID_FLOAT2 = 6,
    ID_DELTA8 = 9,
    ID_DELTA16 = 10,
    ID_DELTA32 = 11,
    ID_MATCHES = 16,
    ID_VALUES = 19,
    BLOCK_RUN = 1
};

#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})
#define FIFTEEN_LETTERS 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j', 'k', 'l', 'm', 'n', 'o'
#define RUN_OF(byte) ID_NONE, BLOCK_RUN, (byte)
#define EMPTY ID_NONE
#define NO_BULK (const uint8_t *)"", 0

static hfl_status decode(coder *self, size_t size, const uint8_t *fields, size_t fields_size,
                         const uint8_t *bulk, size_t bulk_size) {
    coder_rewind(self, bulk_size);
    hfl_write_byte(&self->out.fields, HFL_MODEL_SEGMENTS);
    hfl_write_varint(&self->out.fields, size);
    hfl_write_bytes(&self->out.fields, fields, fields_size);
    hfl_write_bytes(&self->out.bulk, bulk, bulk_size);
    return coder_decode(self, size);
}

static void planes_decode_as_specified(void **state) {
    coder *self = *state;
    /* A head of one byte, a tail of one, plane 0 stored and plane 1 a run. */
    assert_int_equal(decode(self, 6, BYTES(ID_PLANES2, 1, 0x01, RUN_OF('!')), BYTES('h', 't', 'a', 'b')),
                     HFL_OK);
    assert_memory_equal(self->decoded, "ha!b!t", 6);
    assert_int_equal(decode(self, 2, BYTES(ID_FLOAT2, 0, 0x03), BYTES(0x01, 0x7F)), HFL_OK);
    assert_memory_equal(self->decoded, "\x80\xBF", 2);
    /* Two channels that start at 10 and 20; the deltas are -1, +1 and -2. */
    assert_int_equal(decode(self, 5, BYTES(ID_DELTA8, 2, 2, 0x01), BYTES(10, 20, 1, 2, 3)), HFL_OK);
    assert_memory_equal(self->decoded, ((uint8_t[]){10, 20, 9, 21, 7}), 5);
}

static void packed_streams_decode_as_specified(void **state) {
    coder *self = *state;
    assert_int_equal(
        decode(self, 65, BYTES(ID_PAIRS, 0, FIFTEEN_LETTERS, 'p', RUN_OF(0xF1), RUN_OF('r')), NO_BULK),
        HFL_OK);
    assert_memory_equal(self->decoded + 60, "bpbpr", 5);
    assert_int_equal(
        decode(self, 64, BYTES(ID_PAIRS, 32, FIFTEEN_LETTERS, RUN_OF(0x2F), RUN_OF('x')), NO_BULK), HFL_OK);
    assert_memory_equal(self->decoded, "xcxc", 4);
    assert_int_equal(decode(self, 64, BYTES(ID_SPARSE, 8, '.', RUN_OF(0x02), RUN_OF('x')), NO_BULK), HFL_OK);
    assert_memory_equal(self->decoded, ".x.......x", 10);
}

static bool is_used(unsigned id) {
    size_t row = 0;
    while (hfl_method_at(row) != NULL && hfl_method_at(row)->id != id) {
        row++;
    }
    return hfl_method_at(row) != NULL;
}

static void unused_ids_are_from_a_newer_version(void **state) {
    for (unsigned id = ID_DELTA32 + 1; id <= UINT8_MAX; id++) {
        if (is_used(id)) {
            continue;
        }
        assert_int_equal(decode(*state, 8, BYTES((uint8_t)id), NO_BULK), HFL_ERROR_NEWER_VERSION);
        assert_int_equal(decode(*state, 8, BYTES(ID_PLANES2, 0, 0, (uint8_t)id), NO_BULK),
                         HFL_ERROR_NEWER_VERSION);
    }
}

#define assert_corrupt(...) assert_int_equal(decode(*state, __VA_ARGS__), HFL_ERROR_CORRUPT)

static void bad_planes_are_corrupt(void **state) {
    assert_corrupt(2, BYTES(ID_DELTA8, 0, 1, 0x01), BYTES(1, 2));                     /* no channels */
    assert_corrupt(40, BYTES(ID_DELTA8, 33, 33, 0, RUN_OF(0)), (uint8_t[33]){0}, 33); /* too many */
    assert_corrupt(3, BYTES(ID_DELTA16, 1, 1, 0x03), BYTES(1, 2, 3));          /* a head below the stride */
    assert_corrupt(2, BYTES(ID_PLANES2, 1, 0x03), BYTES(1, 2));                /* no whole value */
    assert_corrupt(2, BYTES(ID_PLANES2, 255, 0x03), BYTES(1, 2));              /* a head past the end */
    assert_corrupt(2, BYTES(ID_PLANES2, 0, 0x07), BYTES(1, 2));                /* a third plane stored */
    assert_corrupt(4, BYTES(ID_PLANES2, 0, 0x03), BYTES(1, 2, 3));             /* a stored plane cut short */
    assert_corrupt(2, BYTES(ID_PLANES2, 0, 0x01, ID_PLANES2, 0, 0), BYTES(1)); /* planes within a plane */
}

static void bad_packing_is_corrupt(void **state) {
    assert_corrupt(64, BYTES(ID_SPARSE, 7, '.', RUN_OF(0x02), RUN_OF('x')), NO_BULK);  /* an escape short */
    assert_corrupt(64, BYTES(ID_SPARSE, 9, '.', RUN_OF(0x02), RUN_OF('x')), NO_BULK);  /* one left over */
    assert_corrupt(64, BYTES(ID_SPARSE, 0, '.', RUN_OF(0xFF), EMPTY), NO_BULK);        /* none at all */
    assert_corrupt(65, BYTES(ID_SPARSE, 65, '.', RUN_OF(0xFF), RUN_OF('x')), NO_BULK); /* more than places */
    assert_corrupt(64, BYTES(ID_PAIRS, 31, FIFTEEN_LETTERS, RUN_OF(0x2F), RUN_OF('x')), NO_BULK);
    assert_corrupt(64, BYTES(ID_PAIRS, 33, FIFTEEN_LETTERS, RUN_OF(0x2F), RUN_OF('x')), NO_BULK);
    assert_corrupt(64, BYTES(ID_PAIRS, 0, FIFTEEN_LETTERS, 'a', RUN_OF(0), EMPTY),
                   NO_BULK); /* a repeated entry */
}

/* Pairs in which every byte is an escape, to `depth`: the most scratch memory that a stream can ask for. */
static void write_all_escapes(coder *self, size_t size, unsigned depth) {
    if (depth == 0) {
        hfl_write_byte(&self->out.fields, ID_NONE);
        hfl_stream_encode(&self->block_encoder, &self->out, memset(self->content.start, 0xFF, size), size,
                          HFL_FAVOUR_SPEED);
        return;
    }
    hfl_write_byte(&self->out.fields, ID_PAIRS);
    hfl_write_varint(&self->out.fields, size / 64 * 64);
    hfl_write_bytes(&self->out.fields, BYTES(FIFTEEN_LETTERS));
    write_all_escapes(self, size / 64 * 32, depth - 1);
    write_all_escapes(self, size, depth - 1);
}

static hfl_status decode_all_escapes(coder *self, size_t size, unsigned depth) {
    coder_rewind(self, 1);
    hfl_write_byte(&self->out.fields, HFL_MODEL_SEGMENTS);
    hfl_write_varint(&self->out.fields, size);
    hfl_write_bytes(&self->out.fields, BYTES(ID_DELTA8, 1, 1, 0));
    hfl_write_byte(&self->out.bulk, 0);
    write_all_escapes(self, size - 1, depth);
    return coder_decode(self, size);
}

static void size_and_depth_are_capped(void **state) {
    assert_int_equal(decode_all_escapes(*state, HFL_CAPPED_SIZE_MAX, 2), HFL_OK);
    assert_int_equal(decode_all_escapes(*state, HFL_CAPPED_SIZE_MAX + 1, 2), HFL_ERROR_CORRUPT);
    assert_int_equal(decode_all_escapes(*state, 1000, 3), HFL_ERROR_CORRUPT);
}

static void segments_must_fill_the_chunk(void **state) {
    coder *self = *state;
    assert_int_equal(decode(self, 5, BYTES(RUN_OF('x')), NO_BULK), HFL_OK);
    assert_int_equal(coder_decode(self, 4), HFL_ERROR_CORRUPT);
    assert_int_equal(coder_decode(self, 6), HFL_ERROR_CORRUPT);
    decode(self, 0, BYTES(EMPTY, 5, RUN_OF('x')), NO_BULK);
    assert_int_equal(coder_decode(self, 5), HFL_ERROR_CORRUPT);
}

/* Each width with each combination of flags, for values that are all 0 and stored. */
static void only_steps_that_go_together_are_read(void **state) {
    static const uint8_t zeros[3 * UINT8_MAX];
    static const unsigned accepted[] = {[1] = 21, [2] = 48, [3] = 28, [4] = 90, [8] = 54, [UINT8_MAX] = 0};
    for (unsigned width = 0; width <= UINT8_MAX; width++) {
        unsigned count = 0;
        for (unsigned flags = 0; flags <= UINT8_MAX; flags++) {
            const unsigned layout = flags >> 6;
            const unsigned planes = layout == 0 ? width : layout == 1 ? 3 * width : 1;
            const size_t mask_at = (flags & 8) != 0 ? 7 : 6; /* after the row, any digits, and the head */
            uint8_t fields[7 + sizeof(uint32_t)] = {ID_VALUES, (uint8_t)width, 3, (uint8_t)flags};
            hfl_store_le32(fields + mask_at, (1U << planes % 32) - 1);
            const size_t size = hfl_max(3 * (size_t)width, 1);
            const hfl_status status =
                decode(*state, size, fields, mask_at + hfl_divide_up(planes % 32, 8), zeros, size);
            assert_true(layout == 3 ? status == HFL_ERROR_NEWER_VERSION
                                    : status == HFL_OK || status == HFL_ERROR_CORRUPT);
            count += status == HFL_OK;
        }
        assert_int_equal(count, accepted[width]);
    }
}

/* Any byte of the fields at 0 and at its maximum must not fault, and any cut is an error. */
static void damage_fields(coder *self, size_t size) {
    uint8_t *const end = self->out.fields.at;
    for (uint8_t *at = self->start.fields.at; at < end; at++) {
        const uint8_t intact = *at;
        *at = 0;
        coder_decode(self, size);
        *at = UINT8_MAX;
        coder_decode(self, size);
        *at = intact;
        self->out.fields.at = at;
        assert_int_equal(coder_decode(self, size), HFL_ERROR_CORRUPT);
        self->out.fields.at = end;
    }
}

static void damaged_fields_are_survived(void **state) {
    enum {
        SIZE = 60001
    };
    static const struct {
        const char *kind;
        int level;
    } cases[] = {{"dna", 1},    {"bitmap", 1}, {"float32", 1},   {"audio", 1},  {"records", 1},
                 {"masked", 3}, {"photo", 3},  {"decimal64", 3}, {"fields", 3}, {"log", 10}};
    static uint8_t content[SIZE];
    coder *self = *state;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        generate_any(content, SIZE, cases[i].kind, 1);
        self->level = cases[i].level;
        coder_round_trip(self, content, SIZE, "auto");
        damage_fields(self, SIZE);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planes_decode_as_specified),
        cmocka_unit_test(packed_streams_decode_as_specified),
        cmocka_unit_test(unused_ids_are_from_a_newer_version),
        cmocka_unit_test(bad_planes_are_corrupt),
        cmocka_unit_test(bad_packing_is_corrupt),
        cmocka_unit_test(size_and_depth_are_capped),
        cmocka_unit_test(segments_must_fill_the_chunk),
        cmocka_unit_test(only_steps_that_go_together_are_read),
        cmocka_unit_test(damaged_fields_are_survived),
    };
    return cmocka_run_group_tests(tests, coder_setup, coder_teardown);
}
