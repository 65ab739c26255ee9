#include "hufflane/output/rights.h"

#include <errno.h>
#include <sys/types.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

/* Linux keeps an ACL in an extended attribute, as little-endian words of 32 bits: a version, then for each
 * entry, in the order of the tags, the word `may << 16 | tag` and an id. */
#define DEFAULT_ACL "system.posix_acl_default"
#define NO_ID UINT32_MAX

enum {
    ACL_VERSION = 2,
    WORD_SIZE = 4,
    ENTRY_SIZE = 2 * WORD_SIZE,
    TAG_OWNER = 0x01,
    TAG_NAMED_USER = 0x02,
    TAG_GROUP = 0x04,
    TAG_NAMED_GROUP = 0x08,
    TAG_MASK = 0x10,
    TAG_OTHERS = 0x20,
    UNNAMED_ENTRIES = 4
};

typedef struct {
    uint8_t bytes[WORD_SIZE + (NAMED_RIGHTS_MAX + UNNAMED_ENTRIES) * ENTRY_SIZE];
    size_t size; /* 0 if there is no ACL */
} stored_acl;

#ifdef __linux__
static bool means_no_acl(int error) {
    return error == ENODATA || error == ENOTSUP || error == ENOSYS;
}

/* The default ACL of `folder`, or if that is NULL the ACL of `fd`. */
static bool load_acl(stored_acl *acl, int fd, const char *folder) {
    ssize_t size = folder ? getxattr(folder, DEFAULT_ACL, acl->bytes, sizeof acl->bytes)
                          : fgetxattr(fd, ACCESS_ACL, acl->bytes, sizeof acl->bytes);
    acl->size = size > 0 ? (size_t)size : 0;
    return size >= 0 || means_no_acl(errno);
}

static bool store_acl(int fd, const stored_acl *acl) {
    return acl->size > 0 ? fsetxattr(fd, ACCESS_ACL, acl->bytes, acl->size, 0) == 0
                         : fremovexattr(fd, ACCESS_ACL) == 0 || means_no_acl(errno);
}
#else
static bool load_acl(stored_acl *acl, int fd, const char *folder) {
    (void)fd;
    (void)folder;
    acl->size = 0;
    return true;
}

static bool store_acl(int fd, const stored_acl *acl) {
    (void)fd;
    return acl->size == 0;
}
#endif

static uint32_t word_at(const stored_acl *acl, size_t at) {
    const uint8_t *bytes = acl->bytes + at;
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static void append_word(stored_acl *acl, uint32_t word) {
    for (unsigned shift = 0; shift < 32; shift += 8) {
        acl->bytes[acl->size++] = (uint8_t)(word >> shift);
    }
}

static void append_entry(stored_acl *acl, unsigned tag, mode_t may, uint32_t id) {
    append_word(acl, (uint32_t)may << 16 | tag);
    append_word(acl, id);
}

/* Takes the entries of the ACL, if there is one, as far as `mode` allows them. */
static void read_rights(file_rights *rights, const stored_acl *acl, mode_t mode) {
    mode_t owner = S_IRWXO, group = S_IRWXO, mask = S_IRWXO, others = S_IRWXO;
    rights->named_count = 0;
    for (size_t at = WORD_SIZE; at + ENTRY_SIZE <= acl->size; at += ENTRY_SIZE) {
        unsigned tag = word_at(acl, at) & 0xFFFF;
        mode_t may = word_at(acl, at) >> 16 & S_IRWXO;
        if (tag == TAG_OWNER) {
            owner = may;
        } else if (tag == TAG_GROUP) {
            group = mask = may;
        } else if (tag == TAG_MASK) {
            mask = may;
        } else if (tag == TAG_OTHERS) {
            others = may;
        } else if (rights->named_count < NAMED_RIGHTS_MAX) {
            rights->named[rights->named_count++] =
                (named_rights){tag == TAG_NAMED_GROUP, word_at(acl, at + WORD_SIZE), may};
        }
    }
    rights->mode = mode & (mode_t)(owner << 6 | mask << 3 | others);
    mask = rights->mode >> 3 & S_IRWXO;
    rights->group_may = group & mask;
    rights->others_may = rights->mode & S_IRWXO;
    for (size_t i = 0; i < rights->named_count; i++) {
        rights->named[i].may &= mask;
    }
}

void rights_of_file(file_rights *rights, int fd, mode_t mode) {
    stored_acl acl;
    bool is_known = load_acl(&acl, fd, NULL);
    read_rights(rights, &acl, is_known ? mode : mode & S_IRWXU);
}

void rights_of_new_file(file_rights *rights, const char *folder, mode_t asked, mode_t mask) {
    stored_acl acl;
    if (!load_acl(&acl, -1, folder)) {
        mask |= S_IRWXG | S_IRWXO;
    }
    read_rights(rights, &acl, acl.size > 0 ? asked : asked & (mode_t)~mask);
}

/* Members of the old group may now count as others, and anyone may be a member of the new one. */
void rights_change_group(file_rights *rights) {
    rights->group_may = rights->others_may = rights->group_may & rights->others_may;
    for (size_t i = 0; i < rights->named_count; i++) {
        if (rights->named[i].is_group) {
            rights->group_may &= rights->named[i].may;
        }
    }
}

static const named_rights *find_named(const file_rights *rights, const named_rights *wanted) {
    for (size_t i = 0; i < rights->named_count; i++) {
        if (rights->named[i].is_group == wanted->is_group && rights->named[i].id == wanted->id) {
            return &rights->named[i];
        }
    }
    return NULL;
}

bool rights_name_all_of(const file_rights *rights, const file_rights *other) {
    size_t found = 0;
    while (found < other->named_count && find_named(rights, &other->named[found])) {
        found++;
    }
    return found == other->named_count;
}

/* An entry can also deny. Once it is dropped, its user falls under any of the groups or the others, and the
 * members of its group fall under the others. So those may have no more than it gave. */
static void allow_for_dropped(mode_t *any_group_may, mode_t *others_may, const file_rights *rights,
                              const file_rights *kept) {
    for (size_t i = 0; i < rights->named_count; i++) {
        const named_rights *entry = &rights->named[i];
        if (!find_named(kept, entry)) {
            *others_may &= entry->may;
            *any_group_may &= entry->is_group ? S_IRWXO : entry->may;
        }
    }
}

void rights_intersect(file_rights *rights, const file_rights *limit) {
    mode_t any_group_may = S_IRWXO, others_may = limit->others_may;
    allow_for_dropped(&any_group_may, &others_may, rights, limit);
    allow_for_dropped(&any_group_may, &others_may, limit, rights);
    rights->group_may &= limit->group_may & any_group_may;
    rights->others_may &= others_may;
    size_t kept = 0;
    for (size_t i = 0; i < rights->named_count; i++) {
        named_rights entry = rights->named[i];
        const named_rights *twin = find_named(limit, &entry);
        if (twin) {
            entry.may &= twin->may & (entry.is_group ? any_group_may : S_IRWXO);
            rights->named[kept++] = entry;
        }
    }
    rights->named_count = kept;
}

/* Returns all that the entries allow. */
static mode_t append_named(stored_acl *acl, const file_rights *rights, unsigned tag) {
    mode_t all = 0;
    for (size_t i = 0; i < rights->named_count; i++) {
        const named_rights *entry = &rights->named[i];
        if (entry->is_group == (tag == TAG_NAMED_GROUP)) {
            append_entry(acl, tag, entry->may, entry->id);
            all |= entry->may;
        }
    }
    return all;
}

bool rights_apply(int fd, const file_rights *rights, mode_t owner_bits) {
    stored_acl acl = {.size = 0};
    mode_t mask = rights->group_may;
    if (rights->named_count > 0) {
        append_word(&acl, ACL_VERSION);
        append_entry(&acl, TAG_OWNER, owner_bits >> 6 & S_IRWXO, NO_ID);
        mask |= append_named(&acl, rights, TAG_NAMED_USER);
        append_entry(&acl, TAG_GROUP, rights->group_may, NO_ID);
        mask |= append_named(&acl, rights, TAG_NAMED_GROUP);
        /* Under an empty mask Linux skips the entries, even those that deny. */
        mask |= rights->others_may;
        append_entry(&acl, TAG_MASK, mask, NO_ID);
        append_entry(&acl, TAG_OTHERS, rights->others_may, NO_ID);
    }
    return store_acl(fd, &acl) && fchmod(fd, (mode_t)(owner_bits | mask << 3 | rights->others_may)) == 0;
}
