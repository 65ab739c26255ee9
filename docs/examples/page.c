/* Finds the frame at the start of a padded page, and reads a range of it from memory. */
#include <hufflane.h>
#include <stdio.h>
#include <string.h>

int main(void) {
    const char text[] = "It was the best of times, it was the worst of times";
    unsigned char page[4096] = {0};
    size_t written;
    hfl_status status = hfl_compress(page, sizeof page, &written, text, strlen(text), NULL);

    /* A reader has the page alone. */
    size_t frame_size = 0;
    hfl_decoder *decoder = NULL;
    hfl_archive *archive = NULL;
    char word[5] = "";
    if (status == HFL_OK) {
        status = hfl_frame_size(&frame_size, NULL, page, sizeof page);
    }
    if (status == HFL_OK) {
        status = hfl_decoder_create(&decoder, NULL);
    }
    if (status == HFL_OK) {
        status = hfl_archive_open_buffer(&archive, decoder, page, frame_size);
    }
    if (status == HFL_OK) {
        status = hfl_archive_read_buffer(archive, 11, 4, word);
    }
    hfl_archive_free(archive);
    hfl_decoder_free(decoder);
    puts(status == HFL_OK ? word : hfl_status_string(status));
    return status != HFL_OK;
}
