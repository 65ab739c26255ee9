#include "hufflane/extensions.h"

#include "hufflane/output/names.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "common/report.h"
#include "hufflane/output/attributes.h"
#include "hufflane/paths.h"
#include "hufflane/system.h"

static bool ends_in(const char *name, const char *suffix) {
    return strlen(name) > strlen(suffix) && strcmp(name + strlen(name) - strlen(suffix), suffix) == 0;
}

/* NULL if the path has none. */
static const char *archive_suffix_of(const char *path, const cli_settings *settings) {
    if (ends_in(path_name(path), settings->suffix)) {
        return settings->suffix;
    }
    return ends_in(path_name(path), DEFAULT_SUFFIX) ? DEFAULT_SUFFIX : NULL;
}

bool has_archive_suffix(const char *path, const cli_settings *settings) {
    return archive_suffix_of(path, settings) != NULL;
}

bool has_compressed_suffix(const char *path, const cli_settings *settings) {
    static const char *const suffixes[] = {
        /* compressors */
        "br", "bz2", "gz", "lz", "lz4", "lzma", "lzo", "tbz", "tbz2", "tgz", "tlz", "txz", "tzst", "xz", "z",
        "zst",
        /* archives, packages and documents */
        "7z", "apk", "bam", "cab", "cram", "deb", "docx", "epub", "jar", "odp", "ods", "odt", "pptx", "rar",
        "rpm", "war", "whl", "woff", "woff2", "xlsx", "zip",
        /* pictures, sound and video */
        "aac", "avi", "avif", "flac", "gif", "heic", "jpeg", "jpg", "jxl", "m4a", "m4v", "mkv", "mov", "mp3",
        "mp4", "mpeg", "mpg", "ogg", "opus", "png", "webm", "webp", "wma", "wmv"};
    const char *name = path_name(path), *dot = strrchr(name, '.');
    for (size_t i = 0; dot && dot != name && i < sizeof suffixes / sizeof suffixes[0]; i++) {
        if (strcasecmp(dot + 1, suffixes[i]) == 0) {
            return true;
        }
    }
    return has_archive_suffix(path, settings);
}

/* The end of the input's path that the output repeats. As in tar, a mirror leaves out the root and everything
 * up to the last "..", so that no output lands outside its folder. */
static const char *repeated_part(const char *path, const cli_settings *settings) {
    if (!settings->output_folder) {
        return path;
    }
    if (!settings->mirrors) {
        return path_name(path);
    }
    const char *start = path;
    for (const char *part = path, *slash; (slash = strchr(part, '/')) != NULL; part = slash + 1) {
        bool adds_nothing = part == slash || strncmp(part, "./", 2) == 0;
        if (strncmp(part, "../", 3) == 0 || (adds_nothing && part == start)) {
            start = slash + 1;
        }
    }
    return start;
}

/* A folder whose model cannot be examined stays private. */
static void imitate_folder(int fd, const char *path, const char *model_path) {
    attribute_source model = {.fd = open(model_path, O_RDONLY | O_DIRECTORY)};
    if (model.fd >= 0) {
        if (fstat(model.fd, &model.status) == 0) {
            attributes_set_default(fd, path, &model);
        }
        close(model.fd);
    }
}

/* A folder that mirrors another, `model_path`, lets nobody in whom that one keeps out. */
static bool make_folder(const char *path, const char *model_path, const cli_settings *settings) {
    struct stat existing;
    if (mkdir(path, model_path ? S_IRWXU : S_IRWXU | S_IRWXG | S_IRWXO) != 0) {
        int error = errno;
        return stat(path, &existing) == 0 || report(path, "cannot create: %s", strerror(error));
    }
    int fd = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    if (fd < 0) {
        return report_errno(path, "cannot open");
    }
    if (model_path) {
        imitate_folder(fd, path, model_path);
    }
    bool is_stored =
        !settings->remove_source || sync_folder(fd, "..", fd) || report_errno(path, "cannot sync its folder");
    close(fd);
    return is_stored;
}

/* From `mirror_start` on, `name` repeats the input's path from `model_start` on. */
static bool make_folders(char *name, size_t mirror_start, const char *input_path, size_t model_start,
                         const cli_settings *settings) {
    char *model = strdup(input_path);
    bool succeeded = model || report_errno(name, "cannot create");
    for (char *slash = name; model && succeeded && (slash = strchr(slash + 1, '/')) != NULL;) {
        size_t length = (size_t)(slash - name);
        bool is_mirrored = length >= mirror_start;
        if (is_mirrored) {
            size_t model_length = model_start + length - mirror_start;
            memcpy(model, input_path, model_length);
            model[model_length] = '\0';
        }
        *slash = '\0';
        succeeded = make_folder(name, is_mirrored ? model : NULL, settings);
        *slash = '/';
    }
    free(model);
    return succeeded;
}

static bool check_suffix(const char *path, const cli_settings *settings) {
    const char *suffix = archive_suffix_of(path, settings);
    if (settings->action == ACTION_COMPRESS) {
        return !suffix || settings->force ||
               report(path, "already ends in %s; -d decompresses it, -f compresses it again", suffix);
    }
    return suffix || report(path, "does not end in %s; name the output with -o, or use -c", settings->suffix);
}

char *name_output(const char *input_path, const cli_settings *settings) {
    if (!check_suffix(input_path, settings)) {
        return NULL;
    }
    bool compressing = settings->action == ACTION_COMPRESS;
    const char *folder = settings->output_folder, *repeated = repeated_part(input_path, settings);
    char *name = path_join(folder ? folder : "", repeated, compressing ? settings->suffix : "");
    if (!name) {
        report_errno(input_path, "cannot name the output");
        return NULL;
    }
    size_t mirror_start = strlen(name) - strlen(repeated) - (compressing ? strlen(settings->suffix) : 0);
    const char *old_suffix = compressing ? NULL : archive_suffix_of(input_path, settings);
    if (old_suffix) {
        name[strlen(name) - strlen(old_suffix)] = '\0';
    }
    if (folder && !make_folders(name, mirror_start, input_path, (size_t)(repeated - input_path), settings)) {
        free(name);
        return NULL;
    }
    return name;
}
