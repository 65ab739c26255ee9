/* kernel-check [--seed=N] [--effort=N] [--family=NAME] [--sabotage=FAULT] [SET...]
 * Checks the named kernel sets, or all that can run here, against the reference. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "checker/checker.h"

static const struct {
    const char *name;
    void (*run)(checker *check);
} families[] = {
    {"hash", check_hash},           {"histogram", check_histogram},
    {"bitstream", check_bitstream}, {"depths", check_depths},
    {"packing", check_packing},     {"values", check_values},
    {"decimals", check_decimals},   {"text", check_text},
    {"divisor", check_divisor},     {"machine-code", check_machine_code},
    {"search", check_search},       {"match", check_match},
    {"sorting", check_sorting},     {"fields", check_fields},
    {"chunk", check_chunk},
};

typedef struct {
    uint64_t seed;
    unsigned effort;
    const char *family;
    const char *fault;
} settings;

typedef struct {
    unsigned passed;
    unsigned failed;
    unsigned skipped;
} tally;

static void run_families(checker *check, const settings *wanted, tally *results) {
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        if (wanted->family != NULL && strcmp(wanted->family, families[i].name) != 0) {
            continue;
        }
        /* Said beforehand, in case a kernel runs into a guard page. */
        printf("%s %s, --seed=%" PRIu64 "\n", check->candidate->name, families[i].name, wanted->seed);
        check->random = (corpus_random){wanted->seed};
        check->checks = check->failures = 0;
        families[i].run(check);
        printf("  %zu of %zu comparisons differ\n", check->failures, check->checks);
        if (check->failures == 0 && check->checks > 0) {
            results->passed++;
        } else {
            results->failed++;
        }
    }
}

static void check_set(const char *name, const settings *wanted, tally *results) {
    checker check = {.effort = wanted->effort};
    const hfl_kernels *selected = NULL;
    const hfl_status status = hfl_kernels_select(name, &selected);
    if (status == HFL_ERROR_KERNEL_UNSUPPORTED) {
        printf("%s: skipped, as this machine cannot run it\n", name);
        results->skipped++;
        return;
    }
    if (status != HFL_OK || hfl_kernels_select("reference", &check.reference) != HFL_OK) {
        printf("%s: no such kernel set\n", name);
        results->failed++;
        return;
    }
    hfl_kernels candidate = *selected;
    if (wanted->fault != NULL && !sabotage(&candidate, wanted->fault)) {
        printf("%s: no such fault\n", wanted->fault);
        results->failed++;
        return;
    }
    check.candidate = &candidate;
    for (unsigned i = 0; i < CHECKER_REGIONS; i++) {
        check.regions[i] = guarded_map(CHECKER_REGION_SIZE);
    }
    run_families(&check, wanted, results);
    for (unsigned i = 0; i < CHECKER_REGIONS; i++) {
        guarded_unmap(check.regions[i]);
    }
}

static const char *value_after(const char *argument, const char *prefix) {
    return strncmp(argument, prefix, strlen(prefix)) == 0 ? argument + strlen(prefix) : NULL;
}

static bool read_option(settings *wanted, const char *argument) {
    const char *seed = value_after(argument, "--seed=");
    const char *effort = value_after(argument, "--effort=");
    const char *family = value_after(argument, "--family=");
    const char *fault = value_after(argument, "--sabotage=");
    wanted->seed = seed != NULL ? strtoull(seed, NULL, 10) : wanted->seed;
    wanted->effort = effort != NULL ? (unsigned)strtoul(effort, NULL, 10) : wanted->effort;
    wanted->family = family != NULL ? family : wanted->family;
    wanted->fault = fault != NULL ? fault : wanted->fault;
    return seed != NULL || effort != NULL || family != NULL || fault != NULL;
}

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    settings wanted = {.seed = 1, .effort = 4};
    int next = 1;
    while (next < argc && read_option(&wanted, argv[next])) {
        next++;
    }
    tally results = {0};
    for (size_t i = 1; next == argc && hfl_kernel_name(i) != NULL; i++) {
        check_set(hfl_kernel_name(i), &wanted, &results);
    }
    for (; next < argc; next++) {
        check_set(argv[next], &wanted, &results);
    }
    printf("%u passed, %u failed, %u skipped\n", results.passed, results.failed, results.skipped);
    return results.failed == 0 && results.passed > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
