/* Chunks of matches spelled out from the specification, valid and not. */
#include "matches/chunks.h"
#include "model/matches/matches.h"

enum {
    MODEL_MATCHES = 1,
    SAME = 4
};

#define BYTES(...) ((blob){(uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__})})
#define TEXT(string) ((blob){(uint8_t[]){string}, sizeof(string) - 1})
#define TOKEN(literal_field, match_field) ((match_field) << 3 | (literal_field))

typedef enum {
    LITERALS,
    TOKENS,
    LITERAL_EXTRAS,
    MATCH_EXTRAS,
    LONG_EXTRAS,
    CLASSES,
    LOW_BYTES,
    HIGH_BYTES,
    STREAMS
} stream;

typedef struct {
    blob streams[STREAMS];
} group;

/* Every stream is one stored block. */
static payload assembled(const group *groups, size_t count) {
    const blob bulk = blank(MIB);
    uint8_t fields[1024];
    hfl_sections_writer out = {hfl_writer_over(bulk.bytes, bulk.size),
                               hfl_writer_over(fields, sizeof fields)};
    hfl_write_byte(&out.fields, MODEL_MATCHES);
    for (size_t i = 0; i < count * STREAMS; i++) {
        const blob bytes = groups[i / STREAMS].streams[i % STREAMS];
        hfl_write_varint(&out.fields, bytes.size);
        if (bytes.size > 0) {
            memcpy(hfl_stream_reserve_stored(&out, bytes.size), bytes.bytes, bytes.size);
        }
    }
    const hfl_payload_layout layout = {(size_t)(out.bulk.at - bulk.bytes), (size_t)(out.fields.at - fields),
                                       true};
    hfl_write_bytes(&out.bulk, fields, layout.fields_size);
    assert_false(hfl_sections_overflowed(&out));
    return (payload){slice(bulk, 0, layout.bulk_size + layout.fields_size), layout};
}

static blob filled(int byte, size_t size) {
    const blob bytes = blank(size);
    memset(bytes.bytes, byte, size);
    return bytes;
}

static void assert_decodes(const group *groups, size_t count, blob expected) {
    const blob room = blank(expected.size);
    assert_int_equal(decode_everywhere(assembled(groups, count), room), HFL_OK);
    assert_same(room, expected);
}

static hfl_status verdict_on(group only, size_t content_size) {
    return decode_everywhere(assembled(&only, 1), blank(content_size));
}

UNIT_TEST(a_match_may_overlap_itself_and_literals_may_trail) {
    const group only = {{TEXT("ab!"), BYTES(TOKEN(2, 3)), [CLASSES] = BYTES(16), BYTES(1)}};
    assert_decodes(&only, 1, TEXT("abababa!"));
}

UNIT_TEST(every_offset_before_the_chunk_is_1) {
    const group only = {{TEXT("xy"), BYTES(TOKEN(1, 0) | SAME, TOKEN(1, 1)), [CLASSES] = BYTES(15)}};
    assert_decodes(&only, 1, TEXT("xxxyyyy"));
}

UNIT_TEST(a_repeat_counts_sequences_even_across_groups) {
    const group groups[] = {
        {{TEXT("abcd-"), BYTES(TOKEN(3, 0), TOKEN(1, 0), TOKEN(0, 0) | SAME),
          BYTES(1), [CLASSES] = BYTES(16, 16), BYTES(3, 0)}},
        {{TEXT("wxyz")}},
        {{TEXT("!"), BYTES(TOKEN(0, 1), TOKEN(1, 0)), [CLASSES] = BYTES(2, 0)}},
    };
    assert_decodes(groups, COUNT(groups), TEXT("abcdab-----wxyzwxy!wx"));
}

UNIT_TEST(the_varint_of_the_literals_comes_before_that_of_the_match) {
    const blob literals = JOINED(filled('a', 3 + 255 + 4), TEXT("b"));
    const group only = {{literals, BYTES(TOKEN(3, 31) | SAME), BYTES(255), BYTES(255), BYTES(5, 0x81, 0x01)}};
    assert_decodes(&only, 1, JOINED(literals, filled('b', 2 + 31 + 255 + 129)));
}

UNIT_TEST(offsets_reach_the_start_of_the_largest_chunk) {
    static const struct {
        uint32_t offset;
        uint8_t class, high, low;
    } cases[] = {{28672, 127, 0, 255},
                 {28673, 128, 0, 0},
                 {65537, 128, 144, 0},
                 {94209, 129, 0, 0},
                 {(8 << 20) - 2, 255, 143, 253}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        uint8_t varint[HFL_VARINT_BYTES_MAX];
        hfl_writer run = hfl_writer_over(varint, sizeof varint);
        hfl_write_varint(&run, cases[i].offset - 3 - 288);
        const group only = {{TEXT("ab-"),
                             BYTES(TOKEN(3, 31) | SAME, TOKEN(0, 0)),
                             BYTES(0),
                             BYTES(255),
                             {varint, (size_t)(run.at - varint)},
                             BYTES(cases[i].class),
                             BYTES(cases[i].low),
                             slice(BYTES(cases[i].high), 0, cases[i].class >= 128)}};
        assert_decodes(&only, 1, JOINED(TEXT("ab"), filled('-', cases[i].offset - 2), TEXT("ab")));
    }
}

UNIT_TEST(an_offset_before_the_chunk_is_an_error) {
    /* With few bytes after it the match is copied exactly, with many by wide moves. */
    for (size_t trailing = 0; trailing <= 500; trailing += 500) {
        group only = {{filled('a', 2 + trailing), BYTES(TOKEN(2, 0)), [CLASSES] = BYTES(16), BYTES(1)}};
        assert_int_equal(verdict_on(only, 4 + trailing), HFL_OK);
        only.streams[LOW_BYTES] = BYTES(2);
        assert_int_equal(verdict_on(only, 4 + trailing), HFL_ERROR_CORRUPT);
        const group at_start = {{filled('a', trailing), BYTES(TOKEN(0, 0) | SAME)}};
        assert_int_equal(verdict_on(at_start, 2 + trailing), HFL_ERROR_CORRUPT);
    }
}

UNIT_TEST(the_groups_must_make_exactly_the_content) {
    const group only = {{TEXT("ab"), BYTES(TOKEN(1, 8) | SAME)}};
    for (size_t size = 1; size < 20; size++) {
        assert_int_equal(verdict_on(only, size), size == 12 ? HFL_OK : HFL_ERROR_CORRUPT);
    }
    const group twice[] = {only, only};
    assert_int_equal(decode_everywhere(assembled(twice, 2), blank(12)), HFL_ERROR_CORRUPT);
    const group after_an_empty_one[] = {{{TEXT("")}}, only};
    assert_int_equal(decode_everywhere(assembled(after_an_empty_one, 2), blank(12)), HFL_ERROR_CORRUPT);
}

UNIT_TEST(lengths_that_add_up_past_32_bits_are_an_error) {
    /* Sixteen matches of 2^28 bytes. */
    blob varints = blank(0);
    for (size_t i = 0; i < 16; i++) {
        varints = JOINED(varints, BYTES(0xE0, 0xFD, 0xFF, 0x7F));
    }
    const group only = {
        {filled('a', 16), filled(TOKEN(1, 31) | SAME, 16), [MATCH_EXTRAS] = filled(255, 16), varints}};
    assert_int_equal(verdict_on(only, 16), HFL_ERROR_CORRUPT);
}

UNIT_TEST(streams_that_disagree_are_an_error) {
    const size_t size = 3 + 288 + 32768 + 2;
    const group whole = {{TEXT("abc"), BYTES(TOKEN(3, 31) | SAME, TOKEN(0, 0)), BYTES(0), BYTES(255),
                          BYTES(0x80, 0x80, 2), BYTES(128), BYTES(0), BYTES(0)}};
    assert_int_equal(verdict_on(whole, size), HFL_OK);
    for (size_t i = 0; i < STREAMS; i++) {
        group changed = whole;
        changed.streams[i].size--;
        assert_int_equal(verdict_on(changed, size), HFL_ERROR_CORRUPT);
        changed.streams[i] = JOINED(whole.streams[i], BYTES(0));
        assert_int_equal(verdict_on(changed, size), HFL_ERROR_CORRUPT);
    }
    group changed = whole;
    changed.streams[LONG_EXTRAS] = BYTES(0x80, 0x80, 0x82, 0x80, 0);
    assert_int_equal(verdict_on(changed, size), HFL_ERROR_CORRUPT);
}

UNIT_TEST(a_group_has_its_caps) {
    for (size_t excess = 0; excess <= 1; excess++) {
        const hfl_status expected = excess == 0 ? HFL_OK : HFL_ERROR_CORRUPT;
        const size_t literals = 131072 + excess;
        assert_int_equal(verdict_on((group){{filled('a', literals)}}, literals), expected);
        const size_t tokens = 32768 + excess;
        assert_int_equal(
            verdict_on((group){{filled('a', tokens), filled(TOKEN(1, 0) | SAME, tokens)}}, 3 * tokens),
            expected);
    }
}

UNIT_TEST(the_largest_group_stays_inside_the_scratch) {
    group full = {{filled('a', HFL_GROUP_LITERALS_MAX)}};
    for (size_t i = TOKENS; i < STREAMS; i++) {
        full.streams[i] = filled(0, HFL_GROUP_STREAM_MAX);
    }
    /* Every sequence takes a byte of the last stream; a first group gives them something to reach. */
    full.streams[CLASSES] = filled(128, HFL_GROUP_STREAM_MAX);
    const group groups[] = {{{filled('a', 30000)}}, full};
    assert_int_equal(decode_everywhere(assembled(groups, 2), blank(MIB)), HFL_ERROR_CORRUPT);
}

UNIT_TEST(other_models_are_from_a_newer_version) {
    const payload coded = assembled(&(group){{TEXT("a")}}, 1);
    for (unsigned model = MODEL_MATCHES; model < 256; model += 127) {
        coded.bytes.bytes[coded.layout.bulk_size] = (uint8_t)model;
        assert_int_equal(decode_everywhere(coded, blank(1)),
                         model == MODEL_MATCHES ? HFL_OK : HFL_ERROR_NEWER_VERSION);
    }
}

UNIT_TEST(both_sections_must_be_used_up) {
    const payload coded = assembled(&(group){{TEXT("a")}}, 1);
    payload longer = {JOINED(coded.bytes, BYTES(0)), coded.layout};
    longer.layout.fields_size++;
    assert_int_equal(decode_everywhere(longer, blank(1)), HFL_ERROR_CORRUPT);
    longer = (payload){JOINED(BYTES(0), coded.bytes), coded.layout};
    longer.layout.bulk_size++;
    assert_int_equal(decode_everywhere(longer, blank(1)), HFL_ERROR_CORRUPT);
    assert_int_equal(decode_everywhere((payload){TEXT("a"), {1, 0, true}}, blank(1)), HFL_ERROR_CORRUPT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(a_match_may_overlap_itself_and_literals_may_trail),
        FRAME_TEST(every_offset_before_the_chunk_is_1),
        FRAME_TEST(a_repeat_counts_sequences_even_across_groups),
        FRAME_TEST(the_varint_of_the_literals_comes_before_that_of_the_match),
        FRAME_TEST(offsets_reach_the_start_of_the_largest_chunk),
        FRAME_TEST(an_offset_before_the_chunk_is_an_error),
        FRAME_TEST(the_groups_must_make_exactly_the_content),
        FRAME_TEST(lengths_that_add_up_past_32_bits_are_an_error),
        FRAME_TEST(streams_that_disagree_are_an_error),
        FRAME_TEST(a_group_has_its_caps),
        FRAME_TEST(the_largest_group_stays_inside_the_scratch),
        FRAME_TEST(other_models_are_from_a_newer_version),
        FRAME_TEST(both_sections_must_be_used_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
