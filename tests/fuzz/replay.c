/* fuzz-replay TARGET [FILE...]: runs the target on its seeds and on each file, without libFuzzer. */
#include <stdio.h>
#include <stdlib.h>

#include "fuzz/fuzz.h"

static void replay_file(const fuzz_target *target, const char *path) {
    static uint8_t bytes[1 << 20];
    (void)fprintf(stderr, "%s\n", path);
    FILE *file = fopen(path, "rb");
    REQUIRE(file != NULL);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    REQUIRE(feof(file) && fclose(file) == 0);
    fuzz_run(target, bytes, size);
}

int main(int argc, char **argv) {
    const fuzz_target *target = argc > 1 ? fuzz_find_target(argv[1]) : NULL;
    if (target == NULL) {
        (void)fputs("usage: fuzz-replay TARGET [FILE...], with a target of tests/fuzz/targets\n", stderr);
        return 2;
    }
    for (int i = 2; i < argc; i++) {
        replay_file(target, argv[i]);
    }
    for (size_t number = 0; number < FUZZ_SEED_COUNT; number++) {
        uint8_t seed[FUZZ_SEED_SIZE_MAX];
        fuzz_run(target, seed, fuzz_make_seed(seed, target, number));
    }
    return EXIT_SUCCESS;
}
