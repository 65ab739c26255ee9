/* From an operand to the files that it stands for. */
#ifndef CLI_HUFFLANE_WALK_H
#define CLI_HUFFLANE_WALK_H

#include "hufflane/settings.h"

typedef struct {
    const cli_settings *settings;
    bool (*visit)(void *opaque, const char *operand);
    void *opaque;
} cli_walk;

/* Visits the operand, or each name in a list. A folder under -r stands for the regular files below it that
 * suit the action, in the order of their names. Goes on after a failure, and returns whether there was none.
 */
bool walk_operand(const cli_walk *walk, const cli_operand *operand);

#endif
