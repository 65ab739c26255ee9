#include "corpus/kinds.h"

#include "corpus/generators.h"

#include <string.h>

static const struct {
    const char *name;
    corpus_generator *generate;
} kinds[] = {
    {"tale-counts", corpus_tale_counts},
    {"geometric", corpus_geometric},
    {"fibonacci", corpus_fibonacci},
    {"uniform", corpus_uniform},
    {"runs", corpus_runs},
    {"prose", corpus_prose},
    {"urls", corpus_urls},
    {"log", corpus_log},
    {"dna", corpus_dna},
    {"float32", corpus_float32},
    {"bfloat16", corpus_bfloat16},
    {"audio", corpus_audio},
    {"channels", corpus_channels},
    {"records", corpus_records},
    {"bitmap", corpus_bitmap},
};

const char *corpus_kind_name(size_t index) {
    return index < sizeof kinds / sizeof *kinds ? kinds[index].name : NULL;
}

size_t corpus_find_name(const char *(*name_at)(size_t), const char *name) {
    size_t index = 0;
    while (name_at(index) != NULL && strcmp(name_at(index), name) != 0) {
        index++;
    }
    return index;
}

bool corpus_generate(uint8_t *dst, size_t size, const char *kind, uint64_t seed) {
    size_t index = corpus_find_name(corpus_kind_name, kind);
    if (corpus_kind_name(index) == NULL) {
        return false;
    }
    if (size > 0) {
        kinds[index].generate(&(corpus_sink){dst, dst + size}, &(corpus_random){seed});
    }
    return true;
}
