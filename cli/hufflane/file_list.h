/* --filelist: names that each end at a line break or, if the list has any NUL, at a NUL. */
#ifndef CLI_HUFFLANE_FILE_LIST_H
#define CLI_HUFFLANE_FILE_LIST_H

#include "hufflane/settings.h"

typedef struct {
    char *text;
    size_t size, next;
    const char *separators; /* besides NUL */
} file_list;

/* Reads all of the list, so that a program that is still making it cannot come upon our outputs. Reports its
 * failures, and then gives an empty list. Call file_list_free in either case. */
bool file_list_load(file_list *list, const char *operand, const cli_settings *settings);

/* NULL at the end. */
const char *file_list_next(file_list *list);

void file_list_free(file_list *list);

#endif
