/* range OFFSET SIZE < ARCHIVE: prints that part of the content, reading only the chunks that hold it. */
#include <hufflane.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static bool read_at(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    const ssize_t got = pread(*(int *)opaque, dst, capacity, (off_t)offset);
    *size = got > 0 ? (size_t)got : 0;
    return got >= 0;
}

static bool write_out(void *opaque, const void *src, size_t size) {
    return fwrite(src, 1, size, opaque) == size && fflush(opaque) == 0;
}

int main(int argc, char **argv) {
    int file = STDIN_FILENO;
    const off_t file_size = lseek(file, 0, SEEK_END);
    if (argc != 3 || file_size < 0) {
        fputs("usage: range OFFSET SIZE < ARCHIVE\n", stderr);
        return 2;
    }
    const hfl_source source = {.read = read_at, .opaque = &file, .random_access = true};
    const hfl_sink sink = {.write = write_out, .opaque = stdout};
    hfl_decoder *decoder;
    hfl_archive *archive = NULL;

    hfl_status status = hfl_decoder_create(&decoder, NULL);
    if (status == HFL_OK) {
        status = hfl_archive_open(&archive, decoder, &source, (uint64_t)file_size);
    }
    if (status == HFL_OK) {
        status = hfl_archive_read(archive, strtoull(argv[1], NULL, 10), strtoull(argv[2], NULL, 10), &sink);
    }
    hfl_archive_free(archive);
    hfl_decoder_free(decoder);
    if (status != HFL_OK) {
        fprintf(stderr, "%s\n", hfl_status_string(status));
    }
    return status != HFL_OK;
}
