#include "hufflane/paths.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_folder(const char *path) {
    size_t length = (size_t)(path_name(path) - path);
    return length > 0 ? strndup(path, length) : strdup(".");
}

char *path_join(const char *folder, const char *name, const char *suffix) {
    size_t size = strlen(folder) + strlen(name) + strlen(suffix) + sizeof "/";
    char *path = malloc(size);
    if (path) {
        snprintf(path, size, "%s%s%s%s", folder, *path_name(folder) ? "/" : "", name, suffix);
    }
    return path;
}

char *path_of_link_target(const char *path) {
    char target[PATH_MAX] = "";
    char *folder = readlink(path, target, sizeof target - 1) > 0 ? path_folder(path) : NULL;
    char *result = folder ? path_join(target[0] == '/' ? "" : folder, target, "") : NULL;
    free(folder);
    return result;
}
