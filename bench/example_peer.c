/* zlib as a peer:
 *
 *     cc -O2 -shared -fPIC bench/example_peer.c -lz -o zlib.so
 *     scripts/bench --peer ./zlib.so --peer ./zlib.so,level=1 --files tale.txt
 */
#include "hufflane_peer.h"

#include <zlib.h>

size_t hufflane_peer_encode(void *dst, size_t capacity, const void *src, size_t size, int level) {
    uLongf written = capacity;
    return compress2(dst, &written, src, size, level != 0 ? level : Z_DEFAULT_COMPRESSION) == Z_OK ? written
                                                                                                   : 0;
}

bool hufflane_peer_decode(void *dst, size_t size, const void *src, size_t coded_size) {
    uLongf written = size;
    return uncompress(dst, &written, src, coded_size) == Z_OK && written == size;
}
