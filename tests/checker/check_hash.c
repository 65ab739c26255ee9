#include "checker/checker.h"

void check_hash(checker *check) {
    for (unsigned round = 0; round < 50 * check->effort; round++) {
        const size_t size = checker_size(check, 20000) - 1;
        uint8_t *src = checker_buffer(check, 0, size);
        checker_fill(check, src, size);
        checker_expect(check, check->candidate->hash(src, size) == check->reference->hash(src, size),
                       "hash of %zu bytes", size);
    }
}
