/* A peer that copies, with the fault in HUFFLANE_FAULT. */
#include "bench/hufflane_peer.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

static bool has_fault(const char *name) {
    const char *fault = getenv("HUFFLANE_FAULT");
    return fault != NULL && strcmp(fault, name) == 0;
}

size_t hufflane_peer_encode(void *dst, size_t capacity, const void *src, size_t size, int level) {
    (void)level;
    memcpy(dst, src, size);
    if (has_fault("sleep")) {
        nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    }
    return has_fault("overlong") ? capacity + 1 : size;
}

bool hufflane_peer_decode(void *dst, size_t size, const void *src, size_t coded_size) {
    memcpy(dst, src, size - has_fault("wrong-byte"));
    return coded_size == size;
}
