/* Sorted streams written by hand, and damaged ones. Every block in the first kind is stored (type 0). */
#include <stdlib.h>

#include "corpus/corpus.h"
#include "corpus/random.h"
#include "sorting/streams.h"

/* Asserts that every kernel set gives the reference's verdict and content. */
static hfl_status decode_with_all(sorted_stream stream, size_t size, const uint8_t **content) {
    const hfl_kernels *reference = kernels_named("reference");
    const hfl_status status = decode_sorted(reference, stream, size, content);
    const uint64_t hash = status == HFL_OK ? reference->hash(*content, size) : 0;
    for (size_t i = 1; hfl_kernel_name(i) != NULL; i++) {
        const hfl_kernels *kernels = kernels_named(hfl_kernel_name(i));
        if (kernels != NULL) {
            assert_int_equal(decode_sorted(kernels, stream, size, content), status);
            assert_true(status != HFL_OK || reference->hash(*content, size) == hash);
        }
    }
    return status;
}

static size_t parse_hex(uint8_t *bytes, const char *hex) {
    size_t size = 0;
    for (char *end = NULL; *hex != '\0'; hex = end) {
        bytes[size++] = (uint8_t)strtoul(hex, &end, 16);
    }
    return size;
}

/* The fields are: stride, entry points; runs, lengths size, front, context bits; the streams. */
static const struct {
    const char *name;
    size_t size;
    const char *fields;
    const char *bulk;
    const char *content; /* NULL if it is corrupt */
} cases[] = {
    {"the specification's example", 6, "6 4 0 0  4 0 60 0  4 0", "0 35 8 1", "banana"},
    {"a short last chain", 6, "4 4 0 0 5 0 0  4 0 60 0  4 0", "0 35 8 1", "banana"},
    {"a chain for each byte", 2, "1 1 0 0 2 0 0  2 0 61 0  2 0", "0 0", "ab"},
    {"an empty second token stream", 6, "6 4 0 0  4 0 60 1  4 0 0", "0 35 8 1", "banana"},
    {"the last far rank", 1, "1 1 0 0  1 0 62 0  1 0 0", "3C EF", "a"},
    {"a long run", 6, "6 6 0 0  1 1 60 0  1 0 0", "3 2", "aaaaaa"},
    {"a length of two bytes", 6, "6 6 0 0  1 2 60 0  1 0 0", "3 82 0", "aaaaaa"},

    {"a stride of 0", 6, "0 4 0 0  4 0 60 0  4 0", "0 35 8 1", NULL},
    {"a stride above the size", 6, "7 4 0 0  4 0 60 0  4 0", "0 35 8 1", NULL},
    {"an entry point of 0", 6, "6 0 0 0  4 0 60 0  4 0", "0 35 8 1", NULL},
    {"an entry point past the rows", 6, "4 4 0 0 7 0 0  4 0 60 0  4 0", "0 35 8 1", NULL},
    {"a wrong first entry point", 6, "6 3 0 0  4 0 60 0  4 0", "0 35 8 1", NULL},
    {"a wrong later entry point", 6, "4 4 0 0 6 0 0  4 0 60 0  4 0", "0 35 8 1", NULL},
    {"no runs", 6, "6 4 0 0  0 0 60 0  0", "", NULL},
    {"more runs than bytes", 1, "1 1 0 0  2 0 60 0  2 0", "0 0", NULL},
    {"more runs and lengths than bytes", 4, "4 4 0 0  1 4 60 0  1 0 0", "3 80 80 80 0", NULL},
    {"too many context bits", 6, "6 4 0 0  4 0 60 6  4 0", "0 35 8 1", NULL},
    {"too few tokens", 6, "6 4 0 0  4 0 60 0  3 0", "0 35 8", NULL},
    {"too many tokens", 6, "6 4 0 0  4 0 60 0  5 0", "0 35 8 1 0", NULL},
    {"a token stream that runs out", 6, "6 4 0 0  4 0 60 1  3 0 1 0", "0 35 8 1", NULL},
    {"token 64", 1, "1 1 0 0  1 0 62 0  1 0 0", "40 0", NULL},
    {"a far rank past the list", 1, "1 1 0 0  1 0 62 0  1 0 0", "3C F0", NULL},
    {"no length for a long run", 4, "4 4 0 0  1 0 60 0  1 0", "3", NULL},
    {"a length that is cut short", 4, "4 4 0 0  1 1 60 0  1 0 0", "3 80", NULL},
    {"a length of five bytes", 6, "6 6 0 0  1 5 60 0  1 0 0", "3 82 80 80 80 0", NULL},
    {"a length that is left over", 6, "6 6 0 0  1 2 60 0  1 0 0", "3 2 0", NULL},
    {"a column that is too short", 6, "6 6 0 0  1 1 60 0  1 0 0", "3 1", NULL},
    {"a column that is too long", 6, "6 6 0 0  1 1 60 0  1 0 0", "3 3", NULL},
    {"a column that is too long after the text's row", 6, "6 4 0 0  4 0 60 0  4 0", "0 35 8 2", NULL},
    {"the largest length", 6, "6 6 0 0  1 4 60 0  1 0 0", "3 FF FF FF 7F", NULL},
    /* Row 0 leads straight to the text's row, and the others lead to themselves. */
    {"a chain that ends early", 3, "3 1 0 0  1 0 60 0  1 0", "2", NULL},
    {"chains that loop", 3, "1 1 0 0 2 0 0 2 0 0  1 0 60 0  1 0", "2", NULL},
};

UNIT_TEST(streams_written_by_hand) {
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        uint8_t bytes[64];
        sorted_stream stream = {bytes, parse_hex(bytes, cases[i].bulk), 0};
        stream.size = stream.bulk_size + parse_hex(bytes + stream.bulk_size, cases[i].fields);
        const uint8_t *content = NULL;
        const hfl_status status = decode_with_all(stream, cases[i].size, &content);
        const bool as_expected =
            cases[i].content == NULL
                ? status == HFL_ERROR_CORRUPT
                : status == HFL_OK && memcmp(content, cases[i].content, cases[i].size) == 0;
        if (!as_expected) {
            fail_msg("%s: status %d", cases[i].name, status);
        }
    }
}

/* A run of zeros, in which the suffix at position i has row size - i, with an entry point for every byte. */
static hfl_status decode_zeros_in_chains(size_t size) {
    uint8_t bytes[1024];
    hfl_writer out = hfl_writer_over(bytes, sizeof bytes);
    hfl_write_byte(&out, 3);
    hfl_write_varint(&out, size - 4);
    hfl_write_varint(&out, 1);
    for (size_t row = size; row > 0; row--) {
        hfl_write_bytes(&out, (uint8_t[]){(uint8_t)row, (uint8_t)(row >> 8), 0}, 3);
    }
    out.at += parse_hex(out.at, "1 2 FF 0  1 0 0");
    const uint8_t *content = NULL;
    return decode_with_all((sorted_stream){bytes, 3, (size_t)(out.at - bytes)}, size, &content);
}

UNIT_TEST(at_most_256_chains) {
    assert_int_equal(decode_zeros_in_chains(256), HFL_OK);
    assert_int_equal(decode_zeros_in_chains(257), HFL_ERROR_CORRUPT);
}

static sorted_stream sorted_prose(size_t size) {
    corpus_file file;
    assert_true(corpus_load_slice(&file, "tale.txt", size));
    const sorted_stream stream = encode_sorted(kernels_named(NULL), file.bytes, size);
    corpus_release(&file);
    return stream;
}

UNIT_TEST(every_short_stream_is_corrupt) {
    const size_t size = 1500;
    const sorted_stream whole = sorted_prose(size);
    const uint8_t *content = NULL;
    sorted_stream cut = whole;
    while (cut.size-- > cut.bulk_size) {
        assert_int_equal(decode_with_all(cut, size, &content), HFL_ERROR_CORRUPT);
    }
    for (cut = whole; cut.bulk_size > 0;) {
        cut = (sorted_stream){cut.bytes + 1, cut.bulk_size - 1, cut.size - 1};
        assert_int_equal(decode_with_all(cut, size, &content), HFL_ERROR_CORRUPT);
    }
}

/* The entry points are the first fields after a stride of two bytes. */
UNIT_TEST(every_wrong_entry_point_is_corrupt) {
    const size_t size = 40000;
    const sorted_stream stream = sorted_prose(size);
    hfl_reader fields = hfl_reader_over(stream.bytes + stream.bulk_size, 2);
    const size_t chains = hfl_divide_up(size, hfl_max(hfl_read_varint(&fields), 1));
    assert_true(chains > 16);
    for (size_t i = 0; i < 3 * chains; i++) {
        const uint8_t *content = NULL;
        stream.bytes[stream.bulk_size + 2 + i] ^= 1;
        assert_int_equal(decode_with_all(stream, size, &content), HFL_ERROR_CORRUPT);
        stream.bytes[stream.bulk_size + 2 + i] ^= 1;
    }
}

UNIT_TEST(all_sets_agree_on_damage) {
    corpus_random random = {1};
    for (size_t size = 30; size < 50000; size *= 6) {
        const sorted_stream stream = sorted_prose(size);
        size_t refused = 0;
        for (size_t round = 0; round < 200; round++) {
            const size_t first = round % 2 * stream.bulk_size;
            uint8_t *byte = stream.bytes + first + corpus_random_below(&random, stream.size - first);
            const uint8_t bit = (uint8_t)(1 << corpus_random_below(&random, 8));
            const uint8_t *content = NULL;
            *byte ^= bit;
            refused += decode_with_all(stream, size, &content) != HFL_OK;
            *byte ^= bit;
        }
        assert_true(refused > 100);
    }
}

static void *reserve_nothing(void *opaque, size_t size) {
    (void)opaque;
    (void)size;
    return NULL;
}

UNIT_TEST(no_workspace_is_a_lack_of_memory) {
    uint8_t fields[16];
    uint8_t content[6];
    const size_t size = parse_hex(fields, cases[0].fields);
    const hfl_workspace workspaces[] = {{NULL, NULL}, {reserve_nothing, NULL}};
    for (size_t i = 0; i < 2; i++) {
        hfl_sections_reader in = {.fields = hfl_reader_over(fields, size)};
        assert_int_equal(hfl_sorting_decode(NULL, workspaces[i], &in, content, sizeof content),
                         HFL_ERROR_MEMORY);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(streams_written_by_hand),       cmocka_unit_test(at_most_256_chains),
        cmocka_unit_test(every_short_stream_is_corrupt), cmocka_unit_test(every_wrong_entry_point_is_corrupt),
        cmocka_unit_test(all_sets_agree_on_damage),      cmocka_unit_test(no_workspace_is_a_lack_of_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
