/* Keeps a salvaged tar archive readable. Where tar expects a header, it takes zeros for the end, and reports
 * success. So a lost header is replaced by a bridge: the header of a member that cannot be extracted, and
 * that reaches to the next intact header. Content that is no tar passes unchanged, and so does any content
 * without losses. */
#ifndef CLI_HUFFLANE_TAR_H
#define CLI_HUFFLANE_TAR_H

#include <hufflane.h>

typedef struct tar_bridge tar_bridge;

/* Unless `is_wanted`, it only hands the content on. NULL without memory. */
tar_bridge *tar_create(const hfl_sink *sink, bool is_wanted);
void tar_free(tar_bridge *tar);

/* Call before the zeros that stand for a loss, with the offset at which they will end. */
void tar_note_loss(tar_bridge *tar, uint64_t end);

/* These two fail if the sink does, or if what was held back cannot be read again. */
bool tar_write(tar_bridge *tar, const void *src, size_t size);
bool tar_finish(tar_bridge *tar);

/* Tells the user what was changed, if anything. */
void tar_report(const tar_bridge *tar, const char *name);

#endif
