/* The names of benchmark cases, and that no wrong result passes for a right one. */
#include "bench/case.h"
#include "support/unit.h"

#include <stdio.h>
#include <string.h>

static void close_case(bench_case *subject) {
    bench_case_close(subject);
    bench_data_release_all();
}

static bool runs_and_verifies(bench_case *subject) {
    bench_case_reset(subject);
    return subject->stage->run(subject) && subject->stage->verify(subject);
}

static size_t coded_size_of(const char *name) {
    bench_case subject = {0};
    assert_null(bench_case_open(&subject, name));
    assert_true(runs_and_verifies(&subject));
    close_case(&subject);
    return subject.coded_size;
}

UNIT_TEST(a_name_gives_its_settings) {
    bench_spec spec;
    assert_true(bench_spec_parse(&spec, "decode/avx2,level=3,filter=none/some/path,piece=4096"));
    assert_string_equal(spec.stage, "decode");
    assert_string_equal(spec.codec, "avx2");
    assert_string_equal(spec.filter, "none");
    assert_string_equal(spec.data, "some/path");
    assert_int_equal(spec.level, 3);
    assert_int_equal(spec.piece, 4096);
    assert_int_equal(spec.threads, 0);
}

UNIT_TEST(bad_cases_are_refused) {
    static const char *const names[] = {
        "",
        "encode",
        "encode/scalar",
        "encode/scalar,level/prose",
        "encode/scalar,speed=1/prose",
        "encode/scalar,level=-1/prose",
        "encode/scalar,level=12/prose",
        "encode/scalar,api=none/prose",
        "encode/scalar/prose,size=1x",
        "encode/scalar/prose,size=9999999999",
        "encode/scalar/no-such-file",
        "encode/scalar/.",
        "encode/nothing/prose",
        "fly/scalar/prose",
        "histogram/memcpy/prose",
        "pack/memcpy/prose",
        "sort/memcpy/prose",
        "encode/divsufsort/prose",
        "encode/scalar,layout=none/prose",
        "encode/memcpy,long=27/prose",
        "encode/memcpy/prose,versions=2,patch=1",
        "encode/scalar,api=context/prose,patch=1",
        "encode/memcpy/prose,versions=9999",
    };
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        bench_case subject = {0};
        assert_non_null(bench_case_open(&subject, names[i]));
        close_case(&subject);
    }
}

UNIT_TEST(data_is_cut_repeated_shifted_and_split) {
    assert_int_equal(coded_size_of("encode/memcpy/prose,size=1000"), 1000);
    assert_int_equal(coded_size_of("encode/memcpy/prose,size=2000000,shift=3"), 2000003);
    const size_t whole = coded_size_of("encode/scalar/prose,size=9000");
    const size_t pieces = coded_size_of("decode/scalar/prose,size=9000,piece=1000");
    assert_true(whole < pieces);
    assert_true(pieces < coded_size_of("decode/scalar/prose,size=9000,lines=1"));
    assert_true(coded_size_of("decode/scalar,api=block/prose,size=9000,piece=1000") < pieces);
    assert_int_equal(coded_size_of("decode/scalar,api=context/prose,size=9000,piece=1000"), pieces);
}

UNIT_TEST(versions_repeat_far_apart_and_differ_a_little) {
    const size_t one = coded_size_of("decode/scalar/uniform");
    const size_t three = coded_size_of("decode/scalar,api=context,long=27/uniform,versions=3");
    const size_t patch = coded_size_of("decode/scalar,api=context/uniform,versions=3,patch=1");
    assert_true(three < 2 * one);
    assert_in_range(patch, one / 1000, one / 100);
}

static void expect_data(const char *name, const char *expected) {
    bench_case subject = {0};
    assert_null(bench_case_open(&subject, name));
    assert_int_equal(subject.coder.data->size, strlen(expected));
    assert_memory_equal(subject.coder.data->bytes, expected, strlen(expected));
    close_case(&subject);
}

UNIT_TEST(data_takes_a_period_and_a_line_length) {
    expect_data("encode/memcpy/fibonacci-string,size=15", "abaababaabaabab");
    expect_data("encode/memcpy/fibonacci-string,size=9,period=4", "abaaabaaa");
    expect_data("encode/memcpy/fibonacci-string,size=9,wrap=3", "aba\naba\nb");
}

UNIT_TEST(both_directions_share_one_encoding) {
    bench_case encoding = {0};
    bench_case decoding = {0};
    assert_null(bench_case_open(&encoding, "encode/scalar/prose,size=9000"));
    assert_null(bench_case_open(&decoding, "decode/scalar/prose,size=9000"));
    assert_ptr_equal(encoding.state, decoding.state);
    assert_true(runs_and_verifies(&encoding));
    bench_case_close(&encoding);
    assert_true(runs_and_verifies(&decoding));
    close_case(&decoding);
}

UNIT_TEST(every_peer_round_trips_text_noise_and_runs) {
    static const char *const kinds[] = {"prose,size=150000", "uniform,size=5000", "runs,size=1000"};
    for (size_t peer = 0; bench_codec_at(peer) != NULL; peer++) {
        const bool sorts = bench_codec_at(peer)->sort != NULL;
        for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
            char name[BENCH_NAME_BYTES];
            (void)snprintf(name, sizeof name, "%s/%s/%s", sorts ? "sort" : "encode",
                           bench_codec_at(peer)->name, kinds[kind]);
            assert_true(coded_size_of(name) > 0 || sorts);
        }
    }
}

UNIT_TEST(a_missing_or_wrong_result_fails_its_verification) {
    static const char *const stages[] = {"encode", "decode", "histogram", "pack", "unpack"};
    for (size_t i = 0; i < sizeof stages / sizeof *stages; i++) {
        char name[BENCH_NAME_BYTES];
        (void)snprintf(name, sizeof name, "%s/scalar/prose,size=130000", stages[i]);
        bench_case subject = {0};
        assert_null(bench_case_open(&subject, name));
        assert_true(runs_and_verifies(&subject));
        subject.coder.data->output[1000] ^= 1;
        assert_false(subject.stage->verify(&subject));

        assert_true(runs_and_verifies(&subject));
        bench_case_reset(&subject);
        assert_false(subject.stage->verify(&subject));
        close_case(&subject);
    }
}

UNIT_TEST(codes_and_suffix_arrays_must_be_built_again_for_each_verification) {
    static const char *const names[] = {"code/scalar/runs,size=1000", "sort/scalar/runs,size=1000"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        bench_case subject = {0};
        assert_null(bench_case_open(&subject, names[i]));
        assert_true(runs_and_verifies(&subject));
        assert_false(subject.stage->verify(&subject));
        close_case(&subject);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_name_gives_its_settings),
        cmocka_unit_test(bad_cases_are_refused),
        cmocka_unit_test(data_is_cut_repeated_shifted_and_split),
        cmocka_unit_test(versions_repeat_far_apart_and_differ_a_little),
        cmocka_unit_test(data_takes_a_period_and_a_line_length),
        cmocka_unit_test(both_directions_share_one_encoding),
        cmocka_unit_test(every_peer_round_trips_text_noise_and_runs),
        cmocka_unit_test(a_missing_or_wrong_result_fails_its_verification),
        cmocka_unit_test(codes_and_suffix_arrays_must_be_built_again_for_each_verification),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
