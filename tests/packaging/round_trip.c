/* A user's program, valid as C and as C++. Prints the library's version after a round trip on two threads. */
#include <hufflane.h>
#include <stdio.h>
#include <string.h>

static unsigned char text[3000000], archive[3000000], restored[3000000];

int main(void) {
    for (size_t i = 0; i < sizeof text; i++) {
        text[i] = (unsigned char)('a' + i * i % 13);
    }
    hfl_options options = HFL_OPTIONS_INIT;
    options.threads = 2;
    size_t archive_size = 0, restored_size = 0;
    if (hfl_compress(archive, sizeof archive, &archive_size, text, sizeof text, &options) != HFL_OK ||
        hfl_decompress(restored, sizeof restored, &restored_size, archive, archive_size) != HFL_OK ||
        restored_size != sizeof text || memcmp(restored, text, sizeof text) != 0) {
        return 1;
    }
    puts(hfl_version());
    return 0;
}
