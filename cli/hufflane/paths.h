/* Paths. What these functions allocate is the caller's to free, and is NULL without memory. */
#ifndef CLI_HUFFLANE_PATHS_H
#define CLI_HUFFLANE_PATHS_H

/* What follows the last slash. */
const char *path_name(const char *path);

/* What comes before that name, or ".". */
char *path_folder(const char *path);

/* Joins the three, with a slash after a folder that is not empty and lacks one. */
char *path_join(const char *folder, const char *name, const char *suffix);

/* Where a symbolic link points. Also NULL if `path` is no link. */
char *path_of_link_target(const char *path);

#endif
