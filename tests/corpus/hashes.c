/* The generators give the same bytes with every compiler, word size and byte order.
 * Fixtures and the baseline are made from them, so a change here is a change there. */
#include "corpus/corpus.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIZE = 50000,
    SEED = 7
};

static const struct {
    const char *kind;
    uint32_t hash;
} expected[] = {
    {"tale-counts", 0x2E6948E5}, {"geometric", 0xAA3F43E5}, {"fibonacci", 0xE7AD9185},
    {"uniform", 0xB62C103F},     {"runs", 0xAE456AA1},      {"prose", 0xE6914F6F},
    {"urls", 0xB8595CA8},        {"log", 0x7804123D},       {"dna", 0x8933DF1D},
    {"float32", 0x8483CCAD},     {"bfloat16", 0x1822C353},  {"audio", 0xADFEB36A},
    {"channels", 0xB6AB53E1},    {"records", 0xD81B45B9},   {"bitmap", 0x3C8118B5},
};

static uint32_t fnv1a(const uint8_t *bytes, size_t size) {
    uint32_t hash = 0x811C9DC5;
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ bytes[i]) * 0x01000193;
    }
    return hash;
}

int main(void) {
    static uint8_t bytes[SIZE];
    int status = EXIT_SUCCESS;
    for (size_t i = 0; corpus_kind_name(i) != NULL; i++) {
        const char *kind = corpus_kind_name(i);
        const uint32_t hash = corpus_generate(bytes, SIZE, kind, SEED) ? fnv1a(bytes, SIZE) : 0;
        const bool same = i < sizeof expected / sizeof *expected && strcmp(kind, expected[i].kind) == 0 &&
                          hash == expected[i].hash;
        printf("%s: 0x%08X%s\n", kind, (unsigned)hash, same ? "" : " is not the expected hash");
        status = same ? status : EXIT_FAILURE;
    }
    return status;
}
