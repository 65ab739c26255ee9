/* Stores a new version of some data as a patch on the old one, and restores it. */
#include <hufflane.h>
#include <stdio.h>
#include <string.h>

int main(void) {
    static uint32_t before[100000];
    static uint32_t after[100000];
    static uint32_t restored[100000];
    static uint8_t patch[1000]; /* hfl_compress_bound is enough for any content */
    for (uint32_t i = 0; i < 100000; i++) {
        before[i] = after[i] = i * i * 2654435761U;
    }
    after[54321] = 7;

    const hfl_options options = {.level = 3, .reference = before, .reference_size = sizeof before};
    hfl_decoder *decoder = NULL;
    size_t patch_size = 0;
    size_t restored_size = 0;
    hfl_status status = hfl_compress(patch, sizeof patch, &patch_size, after, sizeof after, &options);
    if (status == HFL_OK) {
        status = hfl_decoder_create(&decoder, &options);
    }
    if (status == HFL_OK) {
        status = hfl_decode(decoder, restored, sizeof restored, &restored_size, patch, patch_size);
    }
    hfl_decoder_free(decoder);
    if (status != HFL_OK) {
        fprintf(stderr, "%s\n", hfl_status_string(status));
        return 1;
    }
    printf("%zu bytes -> %zu -> %zu\n", sizeof after, patch_size, restored_size);
    return memcmp(after, restored, sizeof after) != 0;
}
