/* hufflane-bench: times the cases that its arguments name. scripts/bench chooses them and reads the report.
 */
#include "bench/case.h"
#include "bench/shim.h"
#include "hufflane.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXIT_USAGE = 2,
    REPETITIONS_MIN = 3,
    REPETITIONS_WANTED = 20,
    REPETITIONS_MAX = 1000,
    OVERTIME_FACTOR = 5,
    /* A case whose one run takes this many times its allowance is not run again. */
    SINGLE_RUN_FACTOR = 5
};

/* Long enough for the clock, short enough that many repetitions go undisturbed on a busy machine. */
static const double repetition_seconds = 0.0003;
/* A run longer than this gains nothing from warm caches. */
static const double cold_seconds = 0.02;

typedef struct {
    bench_case subject;
    size_t warm_up_runs;
} timed_case;

static int usage(void) {
    (void)fputs(
        "usage: hufflane-bench [--benchmark_...] SECONDS CASE...   time each case for about SECONDS\n"
        "       hufflane-bench --sizes CASE...                     code and verify each once\n"
        "       hufflane-bench --describe                          the compiler, sets and peers\n"
        "In front of these, --peer=FILE.so loads a coder that a case can name as FILE.so.\n"
        "A case is STAGE/CODEC/DATA, such as decode/avx2,level=3/tale.txt: see docs/benchmarking.md.\n",
        stderr);
    return EXIT_USAGE;
}

static int describe(void) {
#if defined(__clang__)
    printf("compiler\tclang %d.%d\n", __clang_major__, __clang_minor__);
#else
    printf("compiler\tgcc %d.%d\n", __GNUC__, __GNUC_MINOR__);
#endif
    printf("release\t%s\n", hfl_version());
    for (size_t i = 0; hfl_kernel_name(i) != NULL; i++) {
        if (hfl_kernel_resolve(hfl_kernel_name(i), NULL) == HFL_OK) {
            printf("set\t%s\n", hfl_kernel_name(i));
        }
    }
    for (size_t i = 0; bench_codec_at(i) != NULL; i++) {
        printf("peer\t%s\n", bench_codec_at(i)->name);
    }
    return EXIT_SUCCESS;
}

static bool run(void *timed) {
    bench_case *subject = &((timed_case *)timed)->subject;
    return subject->stage->run(subject);
}

static bool verify(void *timed) {
    bench_case *subject = &((timed_case *)timed)->subject;
    return subject->stage->verify(subject);
}

static void warm_up(void *opaque) {
    timed_case *timed = opaque;
    bench_case_reset(&timed->subject);
    for (size_t i = 0; i < timed->warm_up_runs; i++) {
        run(timed);
    }
}

static size_t clamp(double value, size_t lowest, size_t highest) {
    return value < (double)lowest ? lowest : value > (double)highest ? highest : (size_t)value;
}

/* A slow case may go over its time, since the best of few repetitions is seldom an undisturbed one. */
static size_t repetitions_for(double affordable) {
    const size_t fewest = clamp((double)OVERTIME_FACTOR * affordable, REPETITIONS_MIN, REPETITIONS_WANTED);
    return clamp(affordable, fewest, REPETITIONS_MAX);
}

/* One trial run decides how the case spends its time. */
static bool schedule(timed_case *timed, double seconds) {
    const bench_case *subject = &timed->subject;
    double once = subject->first_seconds;
    bool ran = true;
    if (once < cold_seconds) {
        warm_up(timed);
        const double start = bench_time(subject->clock);
        ran = run(timed);
        once = bench_time(subject->clock) - start + 1e-9;
    }
    const bool is_done = subject->first_seconds > (double)SINGLE_RUN_FACTOR * seconds;

    const size_t iterations = clamp(repetition_seconds / once, 1, 1000);
    timed->warm_up_runs = once < cold_seconds ? iterations : 0;
    const double each = once * (double)(iterations + timed->warm_up_runs);
    bench_shim_register(&(bench_timing){.name = subject->name,
                                        .repetitions = is_done ? 1 : repetitions_for(seconds / each),
                                        .known_seconds = is_done ? once : 0,
                                        .iterations = iterations,
                                        .by_real_time = subject->clock == BENCH_REAL_CLOCK,
                                        .size = subject->coder.data->size,
                                        .coded_size = subject->coded_size,
                                        .generated = subject->coder.data->generated,
                                        .subject = timed,
                                        .before = warm_up,
                                        .run = run,
                                        .verify = verify});
    return ran;
}

static void print_size(const bench_case *subject) {
    const bench_data *data = subject->coder.data;
    printf("%s\t%zu\t%zu\t%d\n", subject->name, data->size, subject->coded_size, data->generated);
}

/* With no `seconds`, prints sizes and times nothing. A case that fails does not stop the others. */
static int run_cases(char **names, size_t count, double seconds) {
    timed_case *cases = calloc(count, sizeof *cases);
    if (cases == NULL) {
        perror("hufflane-bench");
        return EXIT_FAILURE;
    }
    bool passed = true;
    for (size_t i = 0; i < count; i++) {
        const char *problem = bench_case_open(&cases[i].subject, names[i]);
        if (problem != NULL) {
            (void)fprintf(stderr, "hufflane-bench: %s: %s\n", names[i], problem);
            passed = false;
        } else if (seconds > 0) {
            passed &= schedule(&cases[i], seconds);
        } else {
            print_size(&cases[i].subject);
        }
    }
    if (seconds > 0) {
        passed &= bench_shim_run();
    }
    for (size_t i = 0; i < count; i++) {
        bench_case_close(&cases[i].subject);
    }
    bench_data_release_all();
    free(cases);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv) {
    if (argc == 1 || strcmp(argv[1], "--help") == 0) {
        return usage();
    }
    bench_shim_initialize(&argc, argv);
    static const char peer_option[] = "--peer=";
    for (; argc > 1 && strncmp(argv[1], peer_option, strlen(peer_option)) == 0; argc--, argv++) {
        if (!bench_load_peer(argv[1] + strlen(peer_option))) {
            return EXIT_USAGE;
        }
    }
    if (argc == 2 && strcmp(argv[1], "--describe") == 0) {
        return describe();
    }
    if (argc < 3) {
        return usage();
    }
    const double seconds = strtod(argv[1], NULL);
    if (!(seconds > 0) && strcmp(argv[1], "--sizes") != 0) {
        return usage();
    }
    return run_cases(argv + 2, (size_t)argc - 2, seconds);
}
