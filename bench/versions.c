#include "bench/versions.h"

#include "bench/spec.h"
#include "corpus/random.h"

#include <stdlib.h>

enum {
    /* An edit deletes and inserts up to this many bytes each, and the next follows within the distance. */
    EDIT_SIZE_MAX = 256,
    EDIT_DISTANCE_MAX = 64 * 1024
};

/* Inserted bytes are drawn one by one from the old version, so they are of its kind and yet repeat nothing.
 */
static void edit(uint8_t *next, const uint8_t *old, size_t size, corpus_random *random) {
    size_t read = 0;
    for (size_t written = 0; written < size; read += corpus_random_below(random, EDIT_SIZE_MAX)) {
        const size_t kept_end = written + corpus_random_below(random, EDIT_DISTANCE_MAX);
        const size_t inserted_end = kept_end + corpus_random_below(random, EDIT_SIZE_MAX);
        for (; written < size && written < inserted_end; written++) {
            next[written] =
                old[written < kept_end && read < size ? read++ : corpus_random_below(random, size)];
        }
    }
}

bool bench_append_versions(corpus_file *file, size_t count) {
    const size_t size = file->size;
    uint8_t *bytes = count <= BENCH_SIZE_MAX / size ? realloc(file->bytes, count * size) : NULL;
    if (bytes == NULL) {
        return false;
    }
    corpus_random random = {1};
    for (size_t i = 1; i < count; i++) {
        edit(bytes + i * size, bytes + (i - 1) * size, size, &random);
    }
    file->bytes = bytes;
    file->size = count * size;
    return true;
}
