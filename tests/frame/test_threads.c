/* Any number of threads gives the bytes and the errors of one. */
#include <errno.h>
#include <pthread.h>
#include <time.h>

#include "frame/harness.h"

static const unsigned thread_counts[] = {1, 2, 3, 8};

static atomic_uint threads_started;
static atomic_uint threads_allowed = UINT32_MAX;

/* The linker's names for pthread_create and its stand-in. */
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *),
                          void *opaque);
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *),
                          void *opaque);

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *),
                          void *opaque) {
    if (threads_started == threads_allowed) {
        return EAGAIN;
    }
    threads_started++;
    return __real_pthread_create(thread, attributes, start, opaque);
}

static void check_every_route(blob content, blob archive, unsigned threads) {
    const blob room = blank(content.size + MIB);
    hfl_encoder *encoder = new_encoder(with_threads(threads));
    hfl_decoder *decoder = new_decoder(with_threads(threads));
    assert_same(compressed(content, with_threads(threads)), archive);
    assert_gives(encode_transfer(encoder, &(test_source){.data = content, .random_access = true}, room),
                 archive);
    assert_gives(encode_transfer(encoder, &(test_source){.data = content, .read_max = 65000}, room), archive);
    assert_gives(stream_through(encoder, NULL, content, SIZE_MAX, room, SIZE_MAX), archive);
    for (route way = 0; way < ROUTES; way++) {
        assert_gives(decode_by(way, decoder, archive, room), content);
    }
    const size_t third = content.size / 3;
    assert_gives(read_range(decoder, archive, third, 2 * third, room), slice(content, third, 3 * third));
}

UNIT_TEST(output_is_the_same_at_every_thread_count) {
    const blob data = mixed(4 * MIB + 100, MIB, 1);
    const size_t sizes[] = {0, 2 * MIB, data.size};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        const blob content = slice(data, 0, sizes[i]);
        const blob archive = compressed(content, with_threads(1));
        for (size_t t = 0; t < COUNT(thread_counts); t++) {
            check_every_route(content, archive, thread_counts[t]);
        }
    }
}

UNIT_TEST(threads_share_the_chunks_of_the_levels_that_sort) {
    const blob content = generated("prose", 6 * HFL_CHUNK_SIZE_MIN + 1, 8);
    const blob room = blank(content.size);
    for (int level = 10; level <= HFL_LEVEL_MAX; level++) {
        hfl_options options = with_threads(1);
        options.level = level;
        options.chunk_size = HFL_CHUNK_SIZE_MIN;
        const blob archive = compressed(content, options);
        options.threads = 3;
        assert_same(compressed(content, options), archive);
        for (route way = 0; way < ROUTES; way++) {
            assert_gives(decode_by(way, new_decoder(options), archive, room), content);
        }
        assert_gives(read_range(new_decoder(options), archive, 5, content.size - 9, room),
                     slice(content, 5, content.size - 4));
    }
}

UNIT_TEST(many_short_jobs_keep_their_order) {
    const blob large = generated("dna", MIB, 2);
    const blob small = mixed(150000, 100, 3);
    const blob archive = JOINED(compressed_in_chunks(large, MIB / 4), compressed_in_chunks(small, 100));
    const blob content = JOINED(large, small);
    for (route way = 0; way < ROUTES; way++) {
        assert_gives(decode_by(way, new_decoder(with_threads(4)), archive, blank(content.size)), content);
    }
}

UNIT_TEST(threads_start_only_when_there_is_work_for_them) {
    const blob small = generated("prose", MIB - 1, 4);
    threads_started = 0;
    check_every_route(small, compressed(small, with_threads(1)), 8);
    assert_int_equal(threads_started, 0);
    compressed(blank(2 * MIB), with_threads(8));
    assert_int_equal(threads_started, 1);
}

UNIT_TEST(refused_threads_are_done_without) {
    const blob content = mixed(3 * MIB + 1, MIB, 5);
    const blob archive = compressed(content, with_threads(1));
    for (unsigned allowed = 0; allowed < 2; allowed++) {
        threads_started = 0;
        threads_allowed = allowed;
        check_every_route(content, archive, 4);
        assert_int_equal(threads_started, allowed);
    }
    threads_allowed = UINT32_MAX;
}

/* The later damage is found sooner: a header is read before an earlier chunk is decoded. */
UNIT_TEST(the_first_damage_in_the_archive_is_the_one_reported) {
    const blob content = mixed(2 * MIB, MIB / 4, 6);
    const blob intact = compressed_in_chunks(content, MIB / 4);
    const blob damaged = flipped(intact, record_start(intact, 3) + 1000);
    const blob archives[] = {flipped(damaged, record_start(intact, 4) + 20),
                             slice(damaged, 0, record_start(intact, 5) - 1)};
    const blob room = blank(content.size);
    for (size_t t = 0; t < COUNT(thread_counts); t++) {
        hfl_decoder *decoder = new_decoder(with_threads(thread_counts[t]));
        for (route way = 0; way < ROUTES; way++) {
            for (size_t i = 0; i < COUNT(archives); i++) {
                const outcome result = decode_by(way, decoder, archives[i], room);
                assert_int_equal(result.status, HFL_ERROR_CHECKSUM);
                assert_int_equal(result.error_offset, record_start(intact, 3));
                assert_same(result.content, slice(content, 0, way == BY_BUFFER ? 0 : 3 * MIB / 4));
            }
            assert_int_equal(decode_by(way, decoder, records(intact, 0, 8), room).status,
                             HFL_ERROR_TRUNCATED);
        }
    }
}

static void check_failing_callbacks(blob content, blob archive, unsigned threads, bool random_access) {
    const blob room = blank(content.size);
    hfl_encoder *encoder = new_encoder(with_threads(threads));
    test_source failing = {.data = content, .random_access = random_access, .fails_at = 2 * MIB};
    const outcome unread = encode_transfer(encoder, &failing, room);
    assert_int_equal(unread.status, HFL_ERROR_READ);
    assert_same(unread.content, records(archive, 0, 2));
    test_source working = {.data = content, .random_access = random_access};
    assert_int_equal(encode_transfer(encoder, &working, slice(room, 0, archive.size - 1)).status,
                     HFL_ERROR_WRITE);

    hfl_decoder *decoder = new_decoder(with_threads(threads));
    const hfl_source source =
        source_of(&(test_source){.data = archive, .random_access = random_access, .fails_at = MIB});
    assert_int_equal(hfl_decode_transfer(decoder, &source, NULL), HFL_ERROR_READ);
    assert_int_equal(
        decode_by(random_access ? BY_FILE : BY_PIPE, decoder, archive, slice(room, 0, MIB)).status,
        HFL_ERROR_WRITE);
}

UNIT_TEST(a_failing_callback_ends_the_call) {
    const blob content = mixed(3 * MIB, MIB, 7);
    const blob archive = compressed(content, with_threads(1));
    for (size_t t = 0; t < COUNT(thread_counts); t++) {
        check_failing_callbacks(content, archive, thread_counts[t], false);
        check_failing_callbacks(content, archive, thread_counts[t], true);
    }
}

/* A pipe that stays open after its data. It ends after ten seconds, so that a wrong library fails the test.
 */
typedef struct {
    test_source input;
    unsigned waits;
} idle_pipe;

enum {
    WAITS_MAX = 10000
};

static bool read_idle_pipe(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    idle_pipe *pipe = opaque;
    const bool ok = source_of(&pipe->input).read(&pipe->input, dst, capacity, offset, size);
    if (*size == 0 && ++pipe->waits < WAITS_MAX) {
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
        *size = HFL_READ_AGAIN;
    }
    return ok;
}

/* Leaves another thread the time to start waiting for input. */
static bool fail_slowly(void *opaque, const void *src, size_t size) {
    (void)opaque;
    (void)src;
    (void)size;
    nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
    return false;
}

UNIT_TEST(a_failure_ends_the_call_while_the_source_is_idle) {
    const blob content = generated("prose", MIB, 9);
    const hfl_sink sink = {fail_slowly, NULL};
    idle_pipe pipe = {.input.data = content};
    const hfl_source source = {read_idle_pipe, &pipe, false};
    assert_int_equal(hfl_encode_transfer(new_encoder(with_threads(3)), &source, &sink), HFL_ERROR_WRITE);
    assert_in_range(pipe.waits, 0, WAITS_MAX - 1);
    const blob chunk = records(compressed(content, with_threads(1)), 0, 1);
    for (int is_damaged = 0; is_damaged < 2; is_damaged++) {
        pipe = (idle_pipe){.input.data = is_damaged ? flipped(chunk, chunk.size - 1) : chunk};
        assert_int_equal(hfl_decode_transfer(new_decoder(with_threads(3)), &source, &sink),
                         is_damaged ? HFL_ERROR_CHECKSUM : HFL_ERROR_WRITE);
        assert_in_range(pipe.waits, 0, WAITS_MAX - 1);
    }
}

UNIT_TEST(a_few_stray_bytes_end_the_call_while_the_source_is_idle) {
    hfl_options options = with_threads(1);
    options.accept_padding = 1;
    const size_t zeros[] = {0, 10, 100};
    for (size_t i = 0; i < COUNT(zeros); i++) {
        idle_pipe pipe = {
            .input.data = JOINED(compressed(blank(10), options), blank(zeros[i]), generated("prose", 5, 10))};
        const hfl_source source = {read_idle_pipe, &pipe, false};
        assert_int_equal(hfl_decode_transfer(new_decoder(options), &source, NULL), HFL_ERROR_TRAILING_DATA);
        assert_int_equal(pipe.waits, 1);
    }
}

/* Ends in the second chunk, but has data again from the third: a file that grew between two reads. */
static bool read_growing_file(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    const uint64_t end = *(const size_t *)opaque;
    *size = offset <= end ? hfl_min(capacity, (size_t)(end - offset)) : capacity;
    memset(dst, 0, *size);
    return true;
}

UNIT_TEST(a_growing_file_ends_where_it_first_ended) {
    size_t end = MIB + 10;
    test_sink output = {.room = blank(MIB)};
    const hfl_sink sink = sink_of(&output);
    const hfl_source source = {read_growing_file, &end, true};
    assert_int_equal(hfl_encode_transfer(new_encoder(with_threads(8)), &source, &sink), HFL_OK);
    assert_same(written(&output), compressed(blank(end), with_threads(1)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(output_is_the_same_at_every_thread_count),
        FRAME_TEST(threads_share_the_chunks_of_the_levels_that_sort),
        FRAME_TEST(many_short_jobs_keep_their_order),
        FRAME_TEST(threads_start_only_when_there_is_work_for_them),
        FRAME_TEST(refused_threads_are_done_without),
        FRAME_TEST(the_first_damage_in_the_archive_is_the_one_reported),
        FRAME_TEST(a_failing_callback_ends_the_call),
        FRAME_TEST(a_failure_ends_the_call_while_the_source_is_idle),
        FRAME_TEST(a_few_stray_bytes_end_the_call_while_the_source_is_idle),
        FRAME_TEST(a_growing_file_ends_where_it_first_ended),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
