/* What everyone but its owner may do with a file: its mode and, on Linux, its POSIX ACL. */
#ifndef CLI_OUTPUT_RIGHTS_H
#define CLI_OUTPUT_RIGHTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>

/* The extended attribute in which Linux keeps the ACL. */
#define ACCESS_ACL "system.posix_acl_access"

#define NAMED_RIGHTS_MAX 1024

/* Each `may` is three bits, as in a mode, with the ACL's mask already applied. */
typedef struct {
    bool is_group;
    uint32_t id;
    mode_t may;
} named_rights;

typedef struct {
    mode_t mode; /* as stat showed it, or would: with an ACL, the group's bits are the mask */
    mode_t group_may, others_may;
    size_t named_count;
    named_rights named[NAMED_RIGHTS_MAX]; /* users, then groups */
} file_rights;

/* An ACL that cannot be read is taken to allow nothing. */
void rights_of_file(file_rights *rights, int fd, mode_t mode);

/* Of a file that is created in `folder` with mode `asked`. Without a default ACL, `mask` acts as umask. */
void rights_of_new_file(file_rights *rights, const char *folder, mode_t asked, mode_t mask);

/* Narrows the rights so that nobody gains when the file belongs to another group. */
void rights_change_group(file_rights *rights);

/* Narrows `rights` to what `limit` allows too. Only users and groups that both name stay named. */
void rights_intersect(file_rights *rights, const file_rights *limit);

/* Tells whether `rights` has an entry for every user and group that `other` names. */
bool rights_name_all_of(const file_rights *rights, const file_rights *other);

/* Replaces the ACL and the mode. `owner_bits` are all bits of the mode but those of group and others.
 * A failure sets errno. */
bool rights_apply(int fd, const file_rights *rights, mode_t owner_bits);

#endif
