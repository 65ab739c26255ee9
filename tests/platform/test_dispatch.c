/* Listing and choosing kernel sets on the real machine. */
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "kernels/kernels.h"
#include "support/unit.h"

enum {
    THREADS = 8
};

/* macOS has no pthread_barrier_t. The relaxed order also hides no race from TSan. */
static void wait_for_all_threads(void) {
    static atomic_int arrived;
    atomic_fetch_add_explicit(&arrived, 1, memory_order_relaxed);
    while (atomic_load_explicit(&arrived, memory_order_relaxed) < THREADS) {
        sched_yield();
    }
}

static void *select_and_copy(void *copy) {
    const hfl_kernels *kernels = NULL;
    wait_for_all_threads();
    if (hfl_kernels_select(NULL, &kernels) == HFL_OK) {
        memcpy(copy, kernels, sizeof *kernels);
    }
    return NULL;
}

/* Must run first. */
UNIT_TEST(threads_that_race_to_be_first_get_the_finished_set) {
    static hfl_kernels copies[THREADS];
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, select_and_copy, &copies[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    }
    const hfl_kernels *kernels = NULL;
    assert_int_equal(hfl_kernels_select(NULL, &kernels), HFL_OK);
    for (size_t i = 0; i < THREADS; i++) {
        assert_memory_equal(&copies[i], kernels, sizeof *kernels);
    }
}

static void assert_resolves(const char *name, const char *expected) {
    const char *resolved = "";
    assert_int_equal(hfl_kernel_resolve(name, &resolved), HFL_OK);
    assert_string_equal(resolved, expected);
}

UNIT_TEST(the_list_starts_with_the_portable_sets) {
    assert_string_equal(hfl_kernel_name(0), "reference");
    assert_string_equal(hfl_kernel_name(1), "scalar");
    assert_null(hfl_kernel_name(SIZE_MAX));
}

UNIT_TEST(any_supported_set_can_be_forced_and_the_last_is_the_default) {
    const char *fastest = "";
    for (size_t i = 0; hfl_kernel_name(i) != NULL; i++) {
        const char *name = hfl_kernel_name(i);
        if (hfl_kernel_resolve(name, NULL) == HFL_ERROR_KERNEL_UNSUPPORTED) {
            print_message("skipped %s: this machine cannot run it\n", name);
            continue;
        }
        assert_resolves(name, name);
        setenv("HUFFLANE_KERNEL", name, 1);
        assert_resolves(NULL, name);
        fastest = name;
    }
    setenv("HUFFLANE_KERNEL", "", 1);
    assert_resolves(NULL, fastest);
    unsetenv("HUFFLANE_KERNEL");
    assert_resolves(NULL, fastest);
}

static void assert_refused(const char *name, hfl_status expected) {
    const char *resolved = NULL;
    assert_int_equal(hfl_kernel_resolve(name, &resolved), expected);
    assert_null(resolved);

    hfl_options options = HFL_OPTIONS_INIT;
    options.kernel = name;
    uint8_t frame[256];
    size_t size = 0;
    assert_int_equal(hfl_compress(frame, sizeof frame, &size, "text", 4, &options), expected);
}

static void assert_refused_both_ways(const char *name, hfl_status expected) {
    assert_refused(name, expected);
    setenv("HUFFLANE_KERNEL", name, 1);
    assert_refused(NULL, expected);
    assert_resolves("scalar", "scalar");
    unsetenv("HUFFLANE_KERNEL");
}

UNIT_TEST(an_unknown_name_is_an_error) {
    static const char *const names[] = {"avx", "avx5120", "Scalar", "scalar ", "scalar,avx2"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        assert_refused_both_ways(names[i], HFL_ERROR_KERNEL_UNKNOWN);
    }
    assert_refused("", HFL_ERROR_KERNEL_UNKNOWN);
}

UNIT_TEST(a_set_for_another_architecture_is_unsupported) {
#ifdef __x86_64__
    assert_refused_both_ways("neon", HFL_ERROR_KERNEL_UNSUPPORTED);
#else
    assert_refused_both_ways("avx2", HFL_ERROR_KERNEL_UNSUPPORTED);
#endif
}

int main(void) {
    unsetenv("HUFFLANE_KERNEL");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_that_race_to_be_first_get_the_finished_set),
        cmocka_unit_test(the_list_starts_with_the_portable_sets),
        cmocka_unit_test(any_supported_set_can_be_forced_and_the_last_is_the_default),
        cmocka_unit_test(an_unknown_name_is_an_error),
        cmocka_unit_test(a_set_for_another_architecture_is_unsupported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
