/* Levels 10 and 11 through the public calls: every way to read, damage and memory. */
#include <stdlib.h>

#include "base/system.h"
#include "frame/harness.h"
#include "sorting/streams.h"

#define PIECE HFL_CHUNK_SIZE_MIN

/* Static, as contexts outlive the test that made them. */
static struct {
    size_t calls;
    size_t live;
    size_t peak;
    size_t refused_call;
} heap;

static void *allocate(void *opaque, size_t size) {
    (void)opaque;
    size_t *memory = ++heap.calls == heap.refused_call ? NULL : malloc(sizeof size + size);
    if (memory == NULL) {
        return NULL;
    }
    *memory = size;
    heap.live += size;
    heap.peak = hfl_max(heap.peak, heap.live);
    return memory + 1;
}

static void release(void *opaque, void *memory) {
    (void)opaque;
    size_t *start = (size_t *)memory - 1;
    heap.live -= *start;
    free(start);
}

static const hfl_allocator counted = {allocate, release, NULL};

static hfl_options at_level(int level, size_t chunk_size) {
    hfl_options options = with_threads(1);
    options.level = level;
    options.chunk_size = chunk_size;
    return options;
}

static hfl_decoder *new_counted_decoder(void) {
    hfl_options options = with_threads(1);
    options.allocator = &counted;
    return new_decoder(options);
}

static void add_if_sorted(void *total, const hfl_part *part) {
    *(uint64_t *)total += strcmp(part->model, "sorted") == 0 ? part->content_size : 0;
}

static uint64_t sorted_content(blob archive) {
    uint64_t total = 0;
    const hfl_source source = source_of(&(test_source){.data = archive});
    assert_int_equal(hfl_survey(new_decoder(with_threads(1)), &source, add_if_sorted, &total), HFL_OK);
    return total;
}

/* Asserts that all of it was sorted, so that no test passes on another model. */
static blob sorted(blob content, hfl_options options) {
    const blob archive = compressed(content, options);
    assert_int_equal(sorted_content(archive), content.size);
    return archive;
}

static outcome salvage(hfl_decoder *decoder, blob archive, blob room) {
    const hfl_source source = source_of(&(test_source){.data = archive});
    test_sink output = {.room = room};
    const hfl_sink sink = sink_of(&output);
    const hfl_status status = hfl_salvage(decoder, &source, &sink, NULL, NULL);
    return (outcome){status, 0, written(&output)};
}

UNIT_TEST(every_call_writes_the_same_archive_and_reads_it) {
    const blob content = generated("prose", 3 * PIECE + 20000, 1);
    const blob room = blank(content.size);
    for (int level = 10; level <= 11; level++) {
        hfl_options options = at_level(level, PIECE);
        const blob archive = sorted(content, options);
        options.threads = 2;
        assert_gives(stream_through(new_encoder(options), NULL, content, 7001, room, 333), archive);
        assert_gives(encode_transfer(new_encoder(options), &(test_source){.data = content}, room), archive);
        hfl_decoder *decoder = new_decoder(options);
        for (route way = 0; way < ROUTES; way++) {
            assert_gives(decode_by(way, decoder, archive, room), content);
        }
        assert_gives(read_range(decoder, archive, PIECE - 1, PIECE + 2, room),
                     slice(content, PIECE - 1, 2 * PIECE + 1));
    }
}

UNIT_TEST(text_is_sorted_and_the_values_beside_it_are_not) {
    const blob content = JOINED(generated("prose", 3 * PIECE, 2), generated("float32", 3 * PIECE, 3));
    const blob archive = compressed(content, at_level(10, 0));
    assert_in_range(sorted_content(archive), 2 * PIECE, 4 * PIECE);
    assert_gives(decode_by(BY_BUFFER, new_decoder(with_threads(1)), archive, blank(content.size)), content);
}

UNIT_TEST(damage_costs_one_chunk) {
    const blob content = generated("prose", 3 * PIECE, 4);
    const blob archive = sorted(content, at_level(10, PIECE));
    const blob room = blank(content.size);
    const blob saved = JOINED(slice(content, 0, PIECE), blank(PIECE), slice(content, 2 * PIECE, 3 * PIECE));
    hfl_decoder *decoder = new_decoder(with_threads(1));
    const size_t start = record_start(archive, 1);
    const size_t end = record_start(archive, 2);
    for (size_t back = 1; back < end - start; back *= 2) {
        const blob damaged = flipped(archive, end - back);
        const outcome decoded = decode_by(BY_FILE, decoder, damaged, room);
        assert_int_equal(decoded.status, HFL_ERROR_CHECKSUM);
        assert_int_equal(decoded.error_offset, start);
        assert_gives(read_range(decoder, damaged, 2 * PIECE, PIECE, room),
                     slice(content, 2 * PIECE, 3 * PIECE));
        assert_same(salvage(decoder, damaged, room).content, saved);
    }
}

UNIT_TEST(only_a_sorted_chunk_makes_hfl_decode_allocate) {
    const blob content = generated("prose", PIECE, 5);
    const blob room = blank(content.size);
    hfl_decoder *decoder = new_counted_decoder();
    heap.calls = 0;
    for (int level = 1; level <= 9; level++) {
        assert_gives(decode_by(BY_BUFFER, decoder, compressed(content, at_level(level, 0)), room), content);
    }
    const blob noise = generated("uniform", PIECE, 6);
    assert_gives(decode_by(BY_BUFFER, decoder, compressed(noise, at_level(10, 0)), room), noise);
    assert_int_equal(heap.calls, 0);

    const blob archive = sorted(content, at_level(10, 0));
    const size_t before = heap.live;
    assert_gives(decode_by(BY_BUFFER, decoder, archive, room), content);
    assert_gives(decode_by(BY_BUFFER, decoder, archive, room), content);
    assert_int_equal(heap.calls, 1);
    assert_in_range(heap.live - before, 1, 5 * content.size);
}

/* Each route, then a range, then salvage. */
static outcome decode_in_use(unsigned use, hfl_decoder *decoder, blob archive, blob room) {
    return use < ROUTES    ? decode_by((route)use, decoder, archive, room)
           : use == ROUTES ? read_range(decoder, archive, 0, room.size, room)
                           : salvage(decoder, archive, room);
}

/* A lack of memory must never pass for damage, least of all in salvage, which would write zeros for it. */
UNIT_TEST(a_refused_allocation_is_a_lack_of_memory_and_the_decoder_serves_again) {
    const blob content = generated("prose", PIECE, 7);
    const blob archive = sorted(content, at_level(10, 0));
    const blob room = blank(content.size);
    for (unsigned use = 0; use < ROUTES + 2; use++) {
        for (size_t refused = 1;; refused++) {
            hfl_decoder *decoder = new_counted_decoder();
            heap.refused_call = heap.calls + refused;
            const outcome result = decode_in_use(use, decoder, archive, room);
            const bool was_refused = heap.calls >= heap.refused_call;
            heap.refused_call = 0;
            if (!was_refused) {
                assert_true(refused > 1);
                break;
            }
            assert_int_equal(result.status, HFL_ERROR_MEMORY);
            assert_int_equal(result.content.size, 0);
            assert_gives(decode_in_use(use, decoder, archive, room), content);
        }
    }
}

/* A text of few runs needs next to no workspace, so the largest that any chunk can ask for is added. */
UNIT_TEST(the_largest_chunk_is_decoded_in_72_mib) {
    const blob content = blank(HFL_SORTING_SIZE_MAX);
    fill_text(content.bytes, content.size, TEXT_FIBONACCI);
    const blob archive = sorted(content, at_level(10, 0));
    const blob room = blank(content.size);
    for (unsigned use = 0; use <= ROUTES; use++) {
        const size_t before = heap.peak = heap.live;
        assert_gives(decode_in_use(use, new_counted_decoder(), archive, room), content);
        const size_t largest_body = HFL_SORTING_SIZE_MAX;
        const size_t largest_runs = 4 * content.size + HFL_HUGE_PAGE_SIZE;
        assert_in_range(heap.peak - before + largest_body + largest_runs, 1, 72 * MIB);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(every_call_writes_the_same_archive_and_reads_it),
        FRAME_TEST(text_is_sorted_and_the_values_beside_it_are_not),
        FRAME_TEST(damage_costs_one_chunk),
        FRAME_TEST(only_a_sorted_chunk_makes_hfl_decode_allocate),
        FRAME_TEST(a_refused_allocation_is_a_lack_of_memory_and_the_decoder_serves_again),
        FRAME_TEST(the_largest_chunk_is_decoded_in_72_mib),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
