#include "hufflane-code/input.h"

#include <stdint.h>
#include <stdio.h>
#include <sys/stat.h>

#include "common/report.h"

static bool is_standard_input(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *input_name(const char *path) {
    return is_standard_input(path) ? "standard input" : path;
}

bool read_pieces(const char *path, bool (*take)(void *context, span piece), void *context) {
    FILE *file = is_standard_input(path) ? stdin : fopen(path, "rb");
    if (file == NULL) {
        return report_errno(path, "cannot open");
    }
    bool ok = true;
    while (ok && !feof(file)) {
        char piece[32 * 1024];
        const size_t size = fread(piece, 1, sizeof piece, file);
        ok =
            ferror(file) ? report_errno(input_name(path), "cannot read") : take(context, (span){piece, size});
    }
    if (file != stdin) {
        fclose(file);
    }
    return ok;
}

typedef struct {
    byte_buffer *contents;
    const char *path;
    unsigned mib_max;
} whole_file;

static bool is_within_limit(const whole_file *file, uint64_t size) {
    return size <= (uint64_t)file->mib_max << 20 ||
           report(input_name(file->path), "larger than %u MiB, the limit", file->mib_max);
}

static bool append_piece(void *context, span piece) {
    const whole_file *file = context;
    buffer_append(file->contents, piece);
    return is_within_limit(file, file->contents->size);
}

bool read_whole(byte_buffer *contents, const char *path, unsigned mib_max) {
    whole_file file = {contents, path, mib_max};
    struct stat status;
    const bool size_is_known =
        !is_standard_input(path) && stat(path, &status) == 0 && S_ISREG(status.st_mode);
    return is_within_limit(&file, size_is_known ? (uint64_t)status.st_size : 0) &&
           read_pieces(path, append_piece, &file);
}
