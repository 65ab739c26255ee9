#include "hufflane/cgroup.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hufflane/paths.h"

/* Takes the first two numbers of a file. "max", -1 and whatever is missing give 0. */
static void read_numbers(uint64_t numbers[2], const char *folder, const char *name) {
    char line[64] = "";
    char *path = path_join(folder, name, "");
    FILE *file = path ? fopen(path, "r") : NULL;
    if (file) {
        if (!fgets(line, sizeof line, file) || line[0] == '-') {
            line[0] = '\0';
        }
        fclose(file);
    }
    free(path);
    char *end = NULL;
    numbers[0] = strtoumax(line, &end, 10);
    numbers[1] = strtoumax(end, NULL, 10);
}

static uint64_t read_number(const char *folder, const char *name) {
    uint64_t numbers[2];
    read_numbers(numbers, folder, name);
    return numbers[0];
}

static void tighten(uint64_t *limit, uint64_t value) {
    *limit = value > 0 && value < *limit ? value : *limit;
}

static uint64_t cores_of_quota(uint64_t quota, uint64_t period) {
    return quota > 0 && period > 0 ? (quota - 1) / period + 1 : 0;
}

static void read_version_2(cgroup_limits *limits, const char *folder) {
    uint64_t cpu[2];
    read_numbers(cpu, folder, "cpu.max");
    tighten(&limits->cores, cores_of_quota(cpu[0], cpu[1]));
    tighten(&limits->memory, read_number(folder, "memory.max"));
    tighten(&limits->memory, read_number(folder, "memory.high"));
}

static void read_cpu(cgroup_limits *limits, const char *folder) {
    uint64_t quota = read_number(folder, "cpu.cfs_quota_us");
    tighten(&limits->cores, cores_of_quota(quota, quota > 0 ? read_number(folder, "cpu.cfs_period_us") : 0));
}

static void read_memory(cgroup_limits *limits, const char *folder) {
    tighten(&limits->memory, read_number(folder, "memory.limit_in_bytes"));
}

typedef struct {
    const char *controller; /* empty for version 2 */
    const char *usual_mount;
    void (*read)(cgroup_limits *limits, const char *folder);
} hierarchy;

static const hierarchy hierarchies[] = {{"", "/sys/fs/cgroup", read_version_2},
                                        {"cpu", "/sys/fs/cgroup/cpu", read_cpu},
                                        {"memory", "/sys/fs/cgroup/memory", read_memory}};

#define HIERARCHY_COUNT (sizeof hierarchies / sizeof hierarchies[0])

typedef struct {
    cgroup_limits limits;
    char *groups[HIERARCHY_COUNT]; /* the path of our group in each; NULL if it has none */
} search;

/* Reads the group at `path` below `mount`, and each one above it. */
static void climb(cgroup_limits *limits, const hierarchy *kind, const char *mount, const char *path) {
    char *folder = path_join(mount, path + (path[0] == '/'), "");
    for (char *end = folder; end != NULL;) {
        kind->read(limits, folder);
        end = strrchr(folder + strlen(mount), '/');
        if (end) {
            *end = '\0';
            end = end[1] ? end : NULL;
        }
    }
    free(folder);
}

static bool list_has(const char *list, const char *word) {
    for (;; list++) {
        size_t length = strcspn(list, ",");
        if (length == strlen(word) && strncmp(list, word, length) == 0) {
            return true;
        }
        list += length;
        if (!*list) {
            return false;
        }
    }
}

/* Cuts the next field off a line; an empty one at its end. */
static char *next_field(char **line, const char *separators) {
    char *field = *line;
    *line += strcspn(field, separators);
    if (**line) {
        *(*line)++ = '\0';
    }
    return field;
}

/* A line of /proc/self/cgroup: "4:cpu,cpuacct:/path". */
static void take_membership(search *state, char *line) {
    next_field(&line, ":");
    const char *controllers = next_field(&line, ":"), *path = next_field(&line, "\n");
    for (size_t i = 0; i < HIERARCHY_COUNT; i++) {
        if (!state->groups[i] && list_has(controllers, hierarchies[i].controller)) {
            state->groups[i] = strdup(path);
        }
    }
}

/* The list of mounts writes a space or a backslash as three octal digits, as in \040. */
static const char *unescaped(char *path) {
    char *end = path;
    for (const char *at = path; *at; at++) {
        if (at[0] == '\\' && strspn(at + 1, "01234567") >= 3) {
            *end++ = (char)((at[1] - '0') << 6 | (at[2] - '0') << 3 | (at[3] - '0'));
            at += 3;
        } else {
            *end++ = *at;
        }
    }
    *end = '\0';
    return path;
}

/* A line of /proc/self/mountinfo: "32 31 0:29 /root /mount rw shared:9 - cgroup cgroup rw,cpu".
 * The root is the group that the mount starts from, which in a container is often the container's own. */
static void take_mount(search *state, char *line) {
    char *tail = strstr(line, " - cgroup");
    if (!tail) {
        return;
    }
    tail += strlen(" - ");
    bool is_version_2 = strcmp(next_field(&tail, " "), "cgroup2") == 0;
    next_field(&tail, " ");
    const char *controllers = is_version_2 ? "" : next_field(&tail, "\n");
    for (int skipped = 0; skipped < 3; skipped++) {
        next_field(&line, " ");
    }
    const char *root = unescaped(next_field(&line, " "));
    const char *mount = unescaped(next_field(&line, " "));
    size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
    for (size_t i = 0; i < HIERARCHY_COUNT; i++) {
        const hierarchy *kind = &hierarchies[i];
        const char *group = state->groups[i];
        bool is_usual = length == 0 && strcmp(mount, kind->usual_mount) == 0;
        if (group && !is_usual && list_has(controllers, kind->controller) &&
            strncmp(group, root, length) == 0 && (group[length] == '/' || group[length] == '\0')) {
            climb(&state->limits, kind, mount, group + length);
        }
    }
}

static void for_each_line(const char *path, void (*take)(search *state, char *line), search *state) {
    FILE *file = fopen(path, "r");
    if (!file) {
        return;
    }
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, file) > 0;) {
        take(state, line);
    }
    free(line);
    fclose(file);
}

cgroup_limits cgroup_find_limits(void) {
    search state = {.limits = {UINT64_MAX, UINT64_MAX}};
    for_each_line("/proc/self/cgroup", take_membership, &state);
    for_each_line("/proc/self/mountinfo", take_mount, &state);
    /* The usual places need no list of mounts, which a sandbox may hide. */
    for (size_t i = 0; i < HIERARCHY_COUNT; i++) {
        const char *group = state.groups[i];
        climb(&state.limits, &hierarchies[i], hierarchies[i].usual_mount, group ? group : "/");
        free(state.groups[i]);
    }
    return state.limits;
}
