/* The encoder writes the same bytes with every compiler, word size and byte order.
 *   format-output        prints the size and hash of an archive of each kind of generated data
 *   format-output LIST   compares them with a list that it printed before */
#include "digest.h"
#include "hufflane.h"
#include "support/values.h"

#include <stdlib.h>
#include <string.h>

enum {
    TWO_CHUNKS = 1200003,
    LINE_SIZE = 128,
    SEED = 3
};

/* Higher levels get less data, as they are slow under an emulator. */
typedef struct {
    int level;
    uint32_t size;
    bool has_window; /* the content then repeats itself, in small chunks */
} test_case;

static const test_case cases[] = {{1, TWO_CHUNKS, false}, {2, 200003, true},  {3, 300003, false},
                                  {6, 100003, false},     {9, 100003, false}, {11, 50003, false}};

/* Pieces of the first half, long and short, replace most of the second. */
static void repeat_first_half(uint8_t *content, size_t size) {
    const size_t half = size / 2;
    for (size_t at = half, length = 50; at + length < size; at += length + 9, length = length * 7 % 3001) {
        memcpy(content + at, content + at * 5 % (half - length), length);
    }
}

static bool describe_archive(char line[LINE_SIZE], const char *kind, test_case test) {
    static uint8_t content[TWO_CHUNKS];
    static uint8_t archive[2 * TWO_CHUNKS];
    const int level = test.level;
    hfl_options options = {.level = level};
    size_t archive_size = 0;
    generate_any(content, test.size, kind, SEED);
    if (test.has_window) {
        repeat_first_half(content, test.size);
        options.window = HFL_WINDOW_DEFAULT;
        options.chunk_size = HFL_CHUNK_SIZE_MIN;
    }
    if (hfl_compress(archive, sizeof archive, &archive_size, content, test.size, &options) != HFL_OK) {
        fprintf(stderr, "cannot compress %s at level %d\n", kind, level);
        return false;
    }
    const digest hash = digest_of(archive, archive_size);
    snprintf(line, LINE_SIZE, "%-12s -%-2d %8zu %s\n", kind, level, archive_size, hash.text);
    return true;
}

static bool is_next_line(FILE *list, const char *line) {
    char listed[LINE_SIZE];
    const char *expected = fgets(listed, sizeof listed, list) != NULL ? listed : "nothing\n";
    if (strcmp(line, expected) != 0) {
        printf("expected %s but got %s", expected, line);
        return false;
    }
    return true;
}

/* Prints the lines if there is no list. */
static bool check_kind(const char *kind, FILE *list) {
    bool passed = true;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char line[LINE_SIZE];
        passed &= describe_archive(line, kind, cases[i]) &&
                  (list != NULL ? is_next_line(list, line) : fputs(line, stdout) >= 0);
    }
    return passed;
}

int main(int argc, char **argv) {
    FILE *list = argc > 1 ? fopen(argv[1], "r") : NULL;
    if (argc > 1 && list == NULL) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }
    bool passed = true;
    for (size_t i = 0; any_kind_name(i) != NULL; i++) {
        passed &= check_kind(any_kind_name(i), list);
    }
    if (list != NULL) {
        fclose(list);
        puts(passed ? "every archive is as listed"
                    : "If the encoder changed on purpose: cmake --build build -t refresh_encoder_hashes");
    }
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
