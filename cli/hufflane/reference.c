#include "hufflane/reference.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/report.h"
#include "hufflane/output/temporary.h"
#include "hufflane/system.h"

/* A mapped file has no other way to tell of a failed read. */
static void fail_at_bus_error(int signal_number) {
    static const char message[] =
        "hufflane: cannot read the file of --patch-from: it shrank, or its disk failed\n";
    (void)signal_number;
    temporary_finish();
    write_all(STDERR_FILENO, message, sizeof message - 1);
    _Exit(EXIT_FAILURE);
}

/* Mapped, a reference may be larger than the memory. */
static bool map(cli_reference *reference) {
    const cli_input *file = &reference->file;
    if (!file->seekable || file->start != 0 || file->size != (size_t)file->size) {
        return false;
    }
    void *bytes = mmap(NULL, (size_t)file->size, PROT_READ, MAP_PRIVATE, file->fd, 0);
    if (bytes == MAP_FAILED) {
        return false;
    }
    reference->bytes = bytes;
    reference->size = (size_t)file->size;
    sigaction(SIGBUS, &(struct sigaction){.sa_handler = fail_at_bus_error}, NULL);
    return true;
}

bool reference_open(cli_reference *reference, const cli_settings *settings) {
    *reference = (cli_reference){0};
    if (!settings->patch_from) {
        return true;
    }
    reference->is_open = input_open(&reference->file, settings->patch_from, settings);
    reference->is_mapped = reference->is_open && map(reference);
    return reference->is_mapped || (reference->is_open && input_load(&reference->file, SIZE_MAX / 2,
                                                                     &reference->bytes, &reference->size));
}

void reference_close(cli_reference *reference) {
    if (reference->is_mapped) {
        munmap(reference->bytes, reference->size);
    } else {
        free(reference->bytes);
    }
    if (reference->is_open) {
        input_close(&reference->file);
    }
}

bool reference_is(const cli_reference *reference, const struct stat *file) {
    return reference->is_open && is_same_file(&reference->file.status, file);
}

bool reference_check_unchanged(const cli_reference *reference) {
    const cli_input *file = &reference->file;
    return !S_ISREG(file->status.st_mode) || input_is_unchanged(file) ||
           report(file->name, "it changed while a patch on it was being made");
}
