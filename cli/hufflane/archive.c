#include "hufflane/archive.h"

#include <string.h>
#include <unistd.h>

#include "common/report.h"
#include "hufflane/units.h"

static const struct {
    const char *magic, *name, *tool;
} other_formats[] = {
    {"\x1F\x8B", "gzip", "gzip -d"}, {"\x28\xB5\x2F\xFD", "zstd", "zstd -d"}, {"\xFD\x37zXZ", "xz", "xz -d"},
    {"BZh", "bzip2", "bzip2 -d"},    {"\x04\x22\x4D\x18", "lz4", "lz4 -d"},   {"PK\x03\x04", "zip", "unzip"},
};

static bool starts_with(const cli_input *input, const char *magic) {
    size_t size = strlen(magic);
    return input->head_size >= size && memcmp(input->head, magic, size) == 0;
}

bool archive_check_terminal(const cli_input *input, const cli_settings *settings) {
    return settings->force || !isatty(input->fd) ||
           report(input->name, "compressed data is not read from a terminal without -f; see --help");
}

bool archive_peek(cli_input *input, hfl_decoder *decoder, const cli_settings *settings,
                  bool accepts_other_data) {
    if (!archive_check_terminal(input, settings)) {
        return false;
    }
    while (!input->head_is_complete) {
        /* The rest of the head could only change the message, so an idle pipe is not waited for. */
        if (!accepts_other_data && input->head_size > 0 && archive_is_other_data(input, decoder) &&
            input_is_idle(input)) {
            return archive_check_format(input) && archive_report(input, decoder, HFL_ERROR_NOT_HUFFLANE);
        }
        if (!input_peek_more(input)) {
            return false;
        }
    }
    return true;
}

bool archive_is_other_data(const cli_input *input, hfl_decoder *decoder) {
    size_t size = 0;
    return input->head_size == 0 ||
           hfl_decode(decoder, NULL, 0, &size, input->head, input->head_size) == HFL_ERROR_NOT_HUFFLANE;
}

bool archive_check_format(const cli_input *input) {
    for (size_t i = 0; i < sizeof other_formats / sizeof other_formats[0]; i++) {
        if (starts_with(input, other_formats[i].magic)) {
            return report(input->name, "is in %s format, not hufflane; try %s", other_formats[i].name,
                          other_formats[i].tool);
        }
    }
    return input->head_size > 0 || report(input->name, "is empty: truncated at offset 0, or not an archive");
}

void archive_warn_of_padding(const cli_input *input, const hfl_decoder *decoder,
                             const cli_settings *settings) {
    uint64_t zeros = hfl_decoder_padding(decoder);
    if (zeros > 0 && settings->verbosity >= 0) {
        report(input->name, "warning: ignored %" PRIu64 " trailing zero byte%s of padding", zeros,
               zeros == 1 ? "" : "s");
    }
}

static bool report_window(const cli_input *input, uint64_t window) {
    return report(input->name, "its window of %s is above the limit; --memory=%s allows it",
                  format_size(window).text, format_size_for_flag(window).text);
}

bool archive_report(const cli_input *input, const hfl_decoder *decoder, hfl_status status) {
    switch (status) {
    case HFL_ERROR_READ:
        return input_report_error(input);
    case HFL_ERROR_NOT_HUFFLANE:
    case HFL_ERROR_NEWER_VERSION:
    case HFL_ERROR_TRUNCATED:
    case HFL_ERROR_CORRUPT:
    case HFL_ERROR_CHECKSUM:
    case HFL_ERROR_CHUNK_ORDER:
    case HFL_ERROR_TRAILING_DATA:
        return report(input->name, "at offset %" PRIu64 ": %s", hfl_decoder_error_offset(decoder),
                      hfl_status_string(status));
    case HFL_ERROR_WINDOW_LIMIT:
        return report_window(input, hfl_decoder_needs(decoder)->window);
    case HFL_ERROR_REFERENCE_MISSING:
    case HFL_ERROR_REFERENCE_WRONG:
        return report(input->name,
                      "%s; --patch-from must name the file that it was made from (id " REFERENCE_ID_FORMAT
                      ")",
                      hfl_status_string(status), hfl_decoder_needs(decoder)->reference_id);
    default:
        return report(input->name, "%s", hfl_status_string(status));
    }
}
