#include "hufflane/output/sparse.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "hufflane/system.h"

/* Network file systems state the size that they like to transfer, which is far more than their blocks. */
#define BLOCK_SIZE_MAX 4096
#define BLOCK_SIZE_MIN 512

sparse_writer sparse_start(int fd) {
    struct stat file;
    if (fstat(fd, &file) != 0 || !S_ISREG(file.st_mode) || (fcntl(fd, F_GETFL) & O_APPEND) ||
        lseek(fd, 0, SEEK_CUR) != file.st_size) {
        return (sparse_writer){0};
    }
    bool has_small_blocks = file.st_blksize >= BLOCK_SIZE_MIN && file.st_blksize < BLOCK_SIZE_MAX;
    return (sparse_writer){has_small_blocks ? (size_t)file.st_blksize : BLOCK_SIZE_MAX,
                           (uint64_t)file.st_size, 0};
}

bool is_zeros(const uint8_t *bytes, size_t size) {
    return bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0;
}

/* How far the file's blocks, or the parts of them that `bytes` holds, are all zeros, or all are not. */
static size_t run_length(const sparse_writer *writer, const uint8_t *bytes, size_t size, bool of_zeros) {
    size_t length = 0;
    size_t piece = writer->block_size - (size_t)(writer->offset % writer->block_size);
    for (; length < size; length += piece, piece = writer->block_size) {
        piece = piece < size - length ? piece : size - length;
        if (is_zeros(bytes + length, piece) != of_zeros) {
            break;
        }
    }
    return length;
}

static bool pass_hole(sparse_writer *writer, int fd) {
    off_t size = (off_t)writer->skipped;
    writer->skipped = 0;
    return size == 0 || lseek(fd, size, SEEK_CUR) >= 0;
}

bool sparse_write(sparse_writer *writer, int fd, const void *src, size_t size) {
    if (writer->block_size == 0) {
        return write_all(fd, src, size);
    }
    for (const uint8_t *bytes = src; size > 0;) {
        size_t length = run_length(writer, bytes, size, true);
        writer->skipped += length;
        if (length == 0) {
            length = run_length(writer, bytes, size, false);
            if (!pass_hole(writer, fd) || !write_all(fd, bytes, length)) {
                return false;
            }
        }
        writer->offset += length;
        bytes += length;
        size -= length;
    }
    return true;
}

bool sparse_end(sparse_writer *writer, int fd) {
    return writer->skipped == 0 || (pass_hole(writer, fd) && ftruncate(fd, lseek(fd, 0, SEEK_CUR)) == 0);
}
