/* Compresses a buffer and restores it. */
#include <hufflane.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    static char text[100000];
    static char restored[sizeof text];
    for (size_t i = 0; i < sizeof text; i++) {
        text[i] = "abracadabra"[i % 11];
    }
    const size_t capacity = hfl_compress_bound(sizeof text);
    void *archive = malloc(capacity);
    size_t archive_size = 0;
    size_t restored_size = 0;

    hfl_status status = archive != NULL ? HFL_OK : HFL_ERROR_MEMORY;
    if (status == HFL_OK) {
        status = hfl_compress(archive, capacity, &archive_size, text, sizeof text, NULL);
    }
    if (status == HFL_OK) {
        status = hfl_decompress(restored, sizeof restored, &restored_size, archive, archive_size);
    }
    free(archive);
    if (status != HFL_OK) {
        fprintf(stderr, "%s\n", hfl_status_string(status));
        return 1;
    }
    printf("%zu bytes -> %zu -> %zu\n", sizeof text, archive_size, restored_size);
    return memcmp(text, restored, sizeof text) != 0;
}
