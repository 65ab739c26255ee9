#include "corpus/corpus.h"

#include <stdlib.h>
#include <string.h>

bool corpus_load(corpus_file *file, const char *name) {
    if (strcmp(name, CORPUS_MIXED_TAR) == 0) {
        return corpus_make_mixed_tar(file);
    }
    if (strcmp(name, CORPUS_HEADERS_TAR) == 0) {
        return corpus_make_headers_tar(file);
    }
    if (strcmp(name, CORPUS_PROGRAMS_TAR) == 0) {
        return corpus_make_programs_tar(file);
    }
    const char *kind = corpus_kind_name(corpus_find_name(corpus_kind_name, name));
    if (kind == NULL) {
        return corpus_load_slice(file, name, SIZE_MAX);
    }
    *file = (corpus_file){kind, malloc(CORPUS_KIND_SIZE), CORPUS_KIND_SIZE, true};
    return file->bytes != NULL && corpus_generate(file->bytes, file->size, kind, CORPUS_LOAD_SEED);
}
