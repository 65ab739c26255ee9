/* The higher levels through the public interface. */
#include "corpus/corpus.h"
#include "matches/chunks.h"

static hfl_options at_level(int level, unsigned threads) {
    hfl_options options = with_threads(threads);
    options.level = level;
    return options;
}

static size_t restorable_size(blob content, int level) {
    const blob archive = compressed(content, at_level(level, 1));
    const outcome result = decode_by(BY_BUFFER, new_decoder(with_threads(1)), archive, blank(content.size));
    assert_int_equal(result.status, HFL_OK);
    assert_same(result.content, content);
    return archive.size;
}

UNIT_TEST(text_and_tables_are_about_as_small_as_with_zstd) {
    /* The sizes of zstd 1.5.4, except that the Tale has a lower bar at level 9. */
    static const struct {
        const char *name;
        size_t level_3;
        size_t level_9;
    } bars[] = {{"tale.txt", 293838, 270000},
                {"urls.txt", 183492, 168383},
                {"kafka.log", 27122, 19773},
                {"kennedy.xls", 111742, 111006}};
    for (size_t i = 0; i < COUNT(bars); i++) {
        corpus_file file;
        assert_true(corpus_load(&file, bars[i].name));
        const blob content = {file.bytes, file.size};
        /* A generated stand-in has no figure to meet but that of level 1. */
        const size_t plain = restorable_size(content, HFL_LEVEL_MIN);
        assert_in_range(restorable_size(content, 3), 1, file.generated ? plain : bars[i].level_3 * 105 / 100);
        assert_in_range(restorable_size(content, 9), 1, file.generated ? plain : bars[i].level_9);
        corpus_release(&file);
    }
}

/* Chunks that fall back on filters depend on the level only through their size, which these three cover. */
UNIT_TEST(larger_chunks_lose_nothing_against_level_1) {
    static const int levels[] = {2, 3, 5};
    for (size_t i = 0; corpus_file_name(i) != NULL; i++) {
        corpus_file file;
        assert_true(corpus_load(&file, corpus_file_name(i)));
        const blob content = {file.bytes, file.size};
        const size_t plain = restorable_size(content, HFL_LEVEL_MIN);
        for (size_t j = 0; j < COUNT(levels); j++) {
            assert_in_range(restorable_size(content, levels[j]), 1, plain + plain / 1000);
        }
        corpus_release(&file);
        release_all(NULL);
    }
}

UNIT_TEST(threads_ranges_and_salvage_hold_with_larger_chunks) {
    const size_t chunk_size = hfl_chunk_size_of_level(5);
    const blob lines = generated("log", chunk_size / 8 + 1, 1);
    const blob content = JOINED(lines, lines, lines, lines, lines, lines, lines, lines, lines);
    const blob archive = compressed(content, at_level(5, 1));
    assert_same(compressed(content, at_level(5, 2)), archive);

    hfl_decoder *decoder = new_decoder(with_threads(2));
    const blob room = blank(content.size);
    for (route way = 0; way < ROUTES; way++) {
        assert_same(decode_by(way, decoder, archive, room).content, content);
    }
    assert_same(read_range(decoder, archive, chunk_size - 10, 20, room).content,
                slice(content, chunk_size - 10, chunk_size + 10));

    test_source damaged = {.data = flipped(archive, 1000), .random_access = true};
    test_sink saved = {.room = room};
    const hfl_source source = source_of(&damaged);
    const hfl_sink sink = sink_of(&saved);
    assert_int_not_equal(hfl_salvage(decoder, &source, &sink, NULL, NULL), HFL_OK);
    assert_same(slice(written(&saved), chunk_size, saved.size), slice(content, chunk_size, content.size));
}

static void add_matched(void *total, const hfl_part *part) {
    *(uint64_t *)total += strcmp(part->model, "matches") == 0 ? part->content_size : 0;
}

UNIT_TEST(each_chunk_takes_its_own_model) {
    const size_t chunk_size = hfl_chunk_size_of_level(2);
    const blob content = JOINED(generated("audio", chunk_size, 2), generated("log", 50000, 2));
    test_source archive = {.data = compressed(content, at_level(2, 1))};
    const hfl_source source = source_of(&archive);
    uint64_t matched = 0;
    assert_int_equal(hfl_survey(new_decoder(with_threads(1)), &source, add_matched, &matched), HFL_OK);
    assert_int_equal(matched, 50000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(text_and_tables_are_about_as_small_as_with_zstd),
        FRAME_TEST(larger_chunks_lose_nothing_against_level_1),
        FRAME_TEST(threads_ranges_and_salvage_hold_with_larger_chunks),
        FRAME_TEST(each_chunk_takes_its_own_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
