/* Generated data, by the name of its kind. */
#ifndef CORPUS_KINDS_H
#define CORPUS_KINDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    /* The size at which "tale-counts" has exactly the counts of tale-frequencies.tsv. */
    CORPUS_KIND_SIZE = 779940,
    /* Of data that is loaded by name. */
    CORPUS_LOAD_SEED = 1
};

/* The kinds, such as "geometric" (README.md describes them); NULL past the last. */
const char *corpus_kind_name(size_t index);

/* Fills `dst` with the same bytes on every machine. Returns false for an unknown kind. */
bool corpus_generate(uint8_t *dst, size_t size, const char *kind, uint64_t seed);

/* The index at which `name_at` gives `name`, or the one past its last. */
size_t corpus_find_name(const char *(*name_at)(size_t), const char *name);

#endif
