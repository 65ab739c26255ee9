#include "hufflane/hint.h"

#include <stdlib.h>
#include <unistd.h>

#include "common/report.h"
#include "hufflane/system.h"
#include "hufflane/units.h"

#define HINTED_LEVEL 3
#define TIMES_SMALLER 3
#define PIECE_SIZE ((size_t)64 * 1024)

/* A smaller archive takes one block of the disk at any level. */
#define ARCHIVE_SIZE_MIN 4096

/* A trial takes longer than compressing a small file, so after the first few only large files get one. */
#define FREE_TRIALS 8
#define LARGE_INPUT_SIZE ((uint64_t)64 << 20)

void hint_start(cli_hint *hint, const cli_input *input, const cli_settings *settings) {
    hint->is_sampling = settings->action == ACTION_COMPRESS && settings->options.level <= HFL_LEVEL_MIN &&
                        settings->verbosity >= 0 && input->flush_seconds == 0 && !hint->was_given &&
                        (hint->trials < FREE_TRIALS || input->size >= LARGE_INPUT_SIZE) &&
                        isatty(STDERR_FILENO);
    if (hint->is_sampling) {
        uint8_t *bytes = hint->sample.bytes ? hint->sample.bytes : malloc(SAMPLE_PIECES * PIECE_SIZE);
        hint->sample = (stream_sample){.bytes = bytes, .piece_size = PIECE_SIZE};
        hint->is_sampling = bytes != NULL;
    }
}

void hint_observe(cli_hint *hint, const cli_input *input, uint64_t offset, const void *bytes, size_t size) {
    if (hint->is_sampling && !input->seekable) {
        sample_offer(&hint->sample, offset, bytes, size);
    }
}

/* Takes a piece from the middle of each part of the file, or all of a small file. */
static void sample_file(stream_sample *sample, const cli_input *input) {
    uint64_t part = input->size / SAMPLE_PIECES;
    size_t piece = part < PIECE_SIZE ? (size_t)part : PIECE_SIZE;
    for (unsigned i = 0; i < SAMPLE_PIECES; i++) {
        uint64_t offset = input->start + i * part + (part - piece) / 2;
        ssize_t size = read_some_at(input->fd, sample->bytes + sample->size, piece, offset);
        sample->size += size > 0 ? (size_t)size : 0;
    }
}

void hint_finish(cli_hint *hint, const cli_input *input, uint64_t archive_size,
                 const cli_settings *settings) {
    if (!hint->is_sampling || archive_size < ARCHIVE_SIZE_MIN) {
        return;
    }
    hint->trials++;
    stream_sample *sample = &hint->sample;
    if (input->seekable) {
        sample_file(sample, input);
    }
    /* Both levels code the sample, since it may be much easier than the whole. */
    size_t present = 0, hinted = 0;
    if (sample_size_at_level(&present, sample, settings->options, HFL_LEVEL_MIN) != HFL_OK ||
        sample_size_at_level(&hinted, sample, settings->options, HINTED_LEVEL) != HFL_OK) {
        return;
    }
    double share = (double)archive_size / (double)input_size(input);
    hint->was_given =
        present >= TIMES_SMALLER * hinted && (double)present >= share / 2 * (double)sample->size;
    if (hint->was_given) {
        uint64_t estimate = (uint64_t)((double)archive_size * (double)hinted / (double)present);
        report(input->name, "level 1 left %s; -%d would leave about %s",
               format_percent(archive_size, input_size(input)).text, HINTED_LEVEL,
               format_percent(estimate, input_size(input)).text);
    }
}

void hint_free(cli_hint *hint) {
    free(hint->sample.bytes);
}
