#include "code/scarce.h"

#include <stdlib.h>

#include "support/unit.h"

typedef struct {
    size_t allowed;
    size_t held;
} budget;

static void *allocate(void *opaque, size_t size) {
    budget *left = opaque;
    if (left->allowed == 0) {
        return NULL;
    }
    left->allowed--;
    left->held++;
    return malloc(size);
}

static void release(void *opaque, void *memory) {
    budget *left = opaque;
    left->held--;
    free(memory);
}

void assert_survives_scarcity(hfl_status (*attempt)(const hfl_allocator *allocator)) {
    for (size_t allowed = 0;; allowed++) {
        budget left = {allowed, 0};
        const hfl_status status = attempt(&(hfl_allocator){allocate, release, &left});
        assert_int_equal(left.held, 0);
        if (status == HFL_OK) {
            assert_true(allowed > 0);
            return;
        }
        assert_int_equal(status, HFL_ERROR_MEMORY);
    }
}
