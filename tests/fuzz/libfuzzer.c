/* fuzzer TARGET SEED_FOLDER [LIBFUZZER ARGUMENT...]: writes the target's seeds, and hands over to libFuzzer.
 */
#include <limits.h>
#include <stdio.h>

#include "fuzz/fuzz.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const fuzz_target *target;

static void write_seeds(const char *folder) {
    for (size_t number = 0; number < FUZZ_SEED_COUNT; number++) {
        char path[PATH_MAX];
        REQUIRE(snprintf(path, sizeof path, "%s/seed-%zu", folder, number) < PATH_MAX);
        uint8_t seed[FUZZ_SEED_SIZE_MAX];
        const size_t size = fuzz_make_seed(seed, target, number);
        FILE *file = fopen(path, "wb");
        REQUIRE(file != NULL && fwrite(seed, 1, size, file) == size && fclose(file) == 0);
    }
}

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    char **arguments = *argv;
    REQUIRE(*argc >= 3);
    target = fuzz_find_target(arguments[1]);
    REQUIRE(target != NULL);
    write_seeds(arguments[2]);
    arguments[1] = arguments[0];
    ++*argv;
    --*argc;
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    fuzz_run(target, bytes, size);
    return 0;
}
