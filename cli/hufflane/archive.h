/* Recognizing an archive, and explaining why one could not be read. */
#ifndef CLI_HUFFLANE_ARCHIVE_H
#define CLI_HUFFLANE_ARCHIVE_H

#include <inttypes.h>

#include "hufflane/input.h"
#include "hufflane/settings.h"

#define REFERENCE_ID_FORMAT "%08" PRIx32

/* Refuses a terminal without -f, and reports it. */
bool archive_check_terminal(const cli_input *input, const cli_settings *settings);

/* The same, and peeks at an input that should be an archive. */
bool archive_peek(cli_input *input, hfl_decoder *decoder, const cli_settings *settings,
                  bool accepts_other_data);

/* False for an archive, even one whose magic is damaged or cut short. */
bool archive_is_other_data(const cli_input *input, hfl_decoder *decoder);

/* Reports an input that is empty or in another format that we know. The decoder judges all others. */
bool archive_check_format(const cli_input *input);

/* Call once the decoder has opened the archive, or read it to its end. */
void archive_warn_of_padding(const cli_input *input, const hfl_decoder *decoder,
                             const cli_settings *settings);

/* Reports a failure of the library other than of the sink, with the offset if it is damage. */
bool archive_report(const cli_input *input, const hfl_decoder *decoder, hfl_status status);

#endif
