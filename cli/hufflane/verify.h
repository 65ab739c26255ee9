/* --verify: decodes an archive with a second kernel set, and compares the result with the content.
 * The two may come from pipes and at different times, so what is compared is their 128-bit hashes. */
#ifndef CLI_HUFFLANE_VERIFY_H
#define CLI_HUFFLANE_VERIFY_H

#include <hufflane.h>

typedef struct cli_verifier cli_verifier;

typedef enum {
    VERIFY_ARCHIVE,
    VERIFY_CONTENT
} verify_side;

/* `options` are those of the work to be checked. */
hfl_status verifier_create(cli_verifier **verifier, const hfl_options *options);
void verifier_free(cli_verifier *verifier);

const char *verifier_kernel(const cli_verifier *verifier);

void verifier_start(cli_verifier *verifier);

/* Takes the next bytes of one side. The two sides may be fed from two threads at once. */
void verifier_take(cli_verifier *verifier, verify_side side, const void *bytes, size_t size);

/* Takes a whole side from a file. A failure sets errno. */
bool verifier_take_file(cli_verifier *verifier, verify_side side, int fd);

/* NULL if the sides agree, else what is wrong. */
const char *verifier_finish(cli_verifier *verifier);

#endif
