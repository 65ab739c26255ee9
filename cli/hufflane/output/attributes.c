#include "hufflane/extensions.h"

#include "hufflane/output/attributes.h"

#include <stdlib.h>
#include <unistd.h>

#include "hufflane/output/extended.h"
#include "hufflane/output/rights.h"
#include "hufflane/paths.h"

#define EVERYTHING_FOR_ALL ((mode_t)0777)
#define READ_WRITE_FOR_ALL ((mode_t)0666)

static bool rights_in_folder(file_rights *rights, const char *path, mode_t asked, mode_t mask) {
    char *folder = path_folder(path);
    if (!folder) {
        return false;
    }
    rights_of_new_file(rights, folder, asked, mask);
    free(folder);
    return true;
}

/* What the source allows, for a file of `group`. */
static void rights_of_source(file_rights *rights, const attribute_source *source, gid_t group) {
    rights_of_file(rights, source->fd, source->status.st_mode);
    if (group != source->status.st_gid) {
        rights_change_group(rights);
    }
}

/* A new owner clears the set-ID bits and the capabilities, so they are given again. Until the owner is right,
 * the set-user-ID bit would lend our own rights. */
static bool give_away(int fd, const attribute_source *source, bool is_whole) {
    struct stat before;
    if (fstat(fd, &before) != 0) {
        return false;
    }
    if (fchown(fd, source->status.st_uid, (gid_t)-1) != 0) {
        return true;
    }
    if (is_whole) {
        extended_copy(fd, source->fd);
    }
    mode_t mode = (before.st_mode & (mode_t)~S_IFMT) | (source->status.st_mode & S_ISUID);
    return !(mode & (S_ISUID | S_ISGID)) || fchmod(fd, mode) == 0;
}

/* The owner comes last: in some containers root may give a file away, but not change one of another user. */
bool attributes_copy(int fd, const char *path, const attribute_source *source, bool is_whole) {
    const struct stat *original = &source->status;
    struct stat made;
    file_rights rights, limit;
    if (fstat(fd, &made) != 0 || !rights_in_folder(&limit, path, EVERYTHING_FOR_ALL, 0)) {
        return false;
    }
    mode_t owner_bits = original->st_mode & (S_ISGID | S_ISVTX | S_IRWXU);
    gid_t group = fchown(fd, (uid_t)-1, original->st_gid) == 0 ? original->st_gid : made.st_gid;
    if (group != original->st_gid) {
        owner_bits &= (mode_t)~S_ISGID;
    }
    if (group != made.st_gid) {
        rights_change_group(&limit);
    }
    /* These need a file that we can still write. */
    if (is_whole) {
        extended_copy(fd, source->fd);
    }
    rights_of_source(&rights, source, group);
    rights_intersect(&rights, &limit);
    const struct timespec times[] = {original->st_atim, original->st_mtim};
    bool has_mode = rights_apply(fd, &rights, owner_bits);
    bool has_times = !is_whole || futimens(fd, times) == 0;
    return give_away(fd, source, is_whole) && has_mode && has_times;
}

bool attributes_are_all_kept(int fd, const attribute_source *source) {
    file_rights original, kept;
    rights_of_file(&original, source->fd, source->status.st_mode);
    rights_of_file(&kept, fd, source->status.st_mode);
    return rights_name_all_of(&kept, &original) && extended_are_kept(fd, source->fd);
}

bool attributes_set_default(int fd, const char *path, const attribute_source *source) {
    mode_t mask = umask(0);
    umask(mask);
    struct stat made;
    file_rights rights, limit;
    if (fstat(fd, &made) != 0 ||
        !rights_in_folder(&rights, path, S_ISDIR(made.st_mode) ? EVERYTHING_FOR_ALL : READ_WRITE_FOR_ALL,
                          mask)) {
        return false;
    }
    if (!source) {
        /* The file has inherited the entries of a default ACL, and this sets their mask. */
        return fchmod(fd, rights.mode) == 0;
    }
    rights_of_source(&limit, source, made.st_gid);
    rights_intersect(&rights, &limit);
    return rights_apply(fd, &rights, (rights.mode & S_IRWXU) | (made.st_mode & S_ISGID));
}

bool attributes_expose(const attribute_source *file, const attribute_source *source) {
    file_rights present, allowed;
    rights_of_file(&present, file->fd, file->status.st_mode);
    rights_of_source(&allowed, source, file->status.st_gid);
    rights_intersect(&allowed, &(file_rights){.group_may = S_IRWXO, .others_may = S_IRWXO});
    uid_t owner = file->status.st_uid;
    bool has_strangers = (present.others_may & S_IROTH) || present.named_count > 0 ||
                         (owner != 0 && owner != source->status.st_uid);
    mode_t group_may = allowed.group_may, anyone_may = group_may & allowed.others_may;
    return has_strangers ? !(anyone_may & S_IROTH) : (present.group_may & ~group_may & S_IROTH) != 0;
}
