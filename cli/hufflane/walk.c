#include "hufflane/walk.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common/report.h"
#include "hufflane/file_list.h"
#include "hufflane/output/names.h"
#include "hufflane/paths.h"

static bool walk_folder(const cli_walk *walk, const char *path);

static bool visit_unless_excluded(const cli_walk *walk, const char *path) {
    const cli_settings *settings = walk->settings;
    if (!settings->excludes_compressed || !uses_encoder(settings) || !has_compressed_suffix(path, settings)) {
        return walk->visit(walk->opaque, path);
    }
    if (settings->verbosity > 0) {
        report(path, "skipped: named as a compressed file");
    }
    return true;
}

/* NULL for a file to visit. A link could lead out of the tree, and a FIFO could block for ever. */
static const char *reason_to_skip(const char *path, const struct stat *entry, const cli_settings *settings) {
    if (!S_ISREG(entry->st_mode)) {
        return "not a regular file";
    }
    switch (settings->action) {
    case ACTION_COMPRESS:
        return has_archive_suffix(path, settings) ? "already an archive" : NULL;
    case ACTION_DECOMPRESS:
    case ACTION_TEST:
    case ACTION_LIST:
        return has_archive_suffix(path, settings) ? NULL : "not named as an archive";
    default:
        return NULL;
    }
}

static bool walk_entry(const cli_walk *walk, const char *path) {
    struct stat entry;
    if (lstat(path, &entry) != 0) {
        return report_errno(path, "cannot examine");
    }
    if (S_ISDIR(entry.st_mode)) {
        return walk_folder(walk, path);
    }
    const cli_settings *settings = walk->settings;
    const char *reason = reason_to_skip(path, &entry, settings);
    if (!reason) {
        return visit_unless_excluded(walk, path);
    }
    bool is_left_unarchived = settings->action == ACTION_COMPRESS && !S_ISREG(entry.st_mode);
    if (settings->verbosity >= (is_left_unarchived ? 0 : 1)) {
        report(path, "skipped: %s", reason);
    }
    return true;
}

static bool walk_child(const cli_walk *walk, const char *folder, const char *name) {
    char *path = path_join(folder, name, "");
    if (!path) {
        return report_errno(folder, "cannot read");
    }
    bool succeeded = walk_entry(walk, path);
    free(path);
    return succeeded;
}

static int is_child(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

/* The names are all read first, so that our own output is never among them. */
static bool walk_folder(const cli_walk *walk, const char *path) {
    struct dirent **children = NULL;
    int count = scandir(path, &children, is_child, alphasort);
    if (count < 0) {
        return report_errno(path, "cannot read");
    }
    bool succeeded = true;
    for (int i = 0; i < count; i++) {
        succeeded &= walk_child(walk, path, children[i]->d_name);
        free(children[i]);
    }
    free(children);
    return succeeded;
}

static bool walk_name(const cli_walk *walk, const char *name) {
    struct stat status;
    bool is_folder = walk->settings->recursive && strcmp(name, "-") != 0 && stat(name, &status) == 0 &&
                     S_ISDIR(status.st_mode);
    return is_folder ? walk_folder(walk, name) : visit_unless_excluded(walk, name);
}

bool walk_operand(const cli_walk *walk, const cli_operand *operand) {
    if (!operand->is_list) {
        return walk_name(walk, operand->name);
    }
    file_list list;
    bool succeeded = file_list_load(&list, operand->name, walk->settings);
    for (const char *name; (name = file_list_next(&list)) != NULL;) {
        succeeded &= walk_name(walk, name);
    }
    file_list_free(&list);
    return succeeded;
}
