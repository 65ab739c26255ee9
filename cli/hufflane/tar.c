/* A bridge states its size, which is known only once the next intact header has come. Until then its block
 * and all that follows are held back, in a temporary file. */
#include "hufflane/tar.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/report.h"
#include "hufflane/output/sparse.h"
#include "hufflane/system.h"

/* The fields of a header, as POSIX defines them for ustar. */
enum {
    BLOCK_SIZE = 512,
    SIZE_AT = 124,
    SIZE_WIDTH = 12,
    CHECKSUM_AT = 148,
    CHECKSUM_WIDTH = 8,
    TYPE_AT = 156,
    MAGIC_AT = 257
};

/* GNU tar's extensions: a size in binary, and the type of a file that began on another volume. */
#define BINARY_NUMBER 0x80
#define TYPE_CONTINUED 'M'
#define GNU_MAGIC "ustar  "

/* How much is held back to learn whether content whose start is lost is a tar at all. */
#define SEARCH_SIZE_MAX ((uint64_t)256 << 20)

#define BUFFER_SIZE ((size_t)256 * 1024)

typedef enum {
    NO_BRIDGE,
    TO_THE_NEXT_HEADER,
    PAST_THE_END /* which every reader takes for a tar that was cut short */
} bridge_reach;

struct tar_bridge {
    const hfl_sink *sink;
    bool is_active;
    uint64_t offset;     /* of the next block to examine */
    uint64_t member_end; /* of the last intact member; 0 before the first */
    bool has_loss;
    uint64_t loss_end; /* of the last one */

    FILE *held;         /* NULL unless blocks are held back */
    uint64_t held_from; /* the offset of the first */
    uint64_t held_size;
    bool holds_a_loss; /* otherwise it holds only intact zeros, which end a tar */
    int holding_error;

    uint64_t bridges, first_bridge;
    size_t waiting; /* bytes of `blocks` that are short of a block */
    uint8_t blocks[BUFFER_SIZE], read_back[BUFFER_SIZE];
};

static uint64_t number_in(const uint8_t *field, size_t width) {
    uint64_t number = 0;
    for (size_t i = 1; field[0] == BINARY_NUMBER && i < width; i++) {
        number = number << 8 | field[i];
    }
    char text[SIZE_WIDTH + 1] = "";
    return field[0] == BINARY_NUMBER ? number : strtoull(memcpy(text, field, width), NULL, 8);
}

static unsigned checksum_of(const uint8_t *header) {
    unsigned sum = 0;
    for (size_t i = 0; i < BLOCK_SIZE; i++) {
        sum += i >= CHECKSUM_AT && i < CHECKSUM_AT + CHECKSUM_WIDTH ? ' ' : header[i];
    }
    return sum;
}

static bool is_header(const uint8_t *block) {
    return memcmp(block + MAGIC_AT, "ustar", strlen("ustar")) == 0 &&
           number_in(block + CHECKSUM_AT, CHECKSUM_WIDTH) == checksum_of(block);
}

/* The member has no name, which bsdtar refuses, and a type that GNU tar refuses. Both go on with the next. */
static void make_bridge(uint8_t *header, uint64_t size) {
    memset(header, 0, BLOCK_SIZE);
    header[SIZE_AT] = BINARY_NUMBER;
    for (size_t i = SIZE_WIDTH - 1; size > 0; i--, size >>= 8) {
        header[SIZE_AT + i] = (uint8_t)size;
    }
    header[TYPE_AT] = TYPE_CONTINUED;
    memcpy(header + MAGIC_AT, GNU_MAGIC, sizeof GNU_MAGIC);
    snprintf((char *)header + CHECKSUM_AT, CHECKSUM_WIDTH, "%06o", checksum_of(header) & 0777777);
}

static void put_bridge(tar_bridge *tar, uint8_t *block, uint64_t offset, uint64_t size) {
    make_bridge(block, size);
    tar->first_bridge = tar->bridges++ == 0 ? offset : tar->first_bridge;
}

static bool pass_on(const tar_bridge *tar, const uint8_t *bytes, size_t size) {
    return size == 0 || tar->sink->write(tar->sink->opaque, bytes, size);
}

/* Writes what was held back. */
static bool release(tar_bridge *tar, bridge_reach reach) {
    bool succeeded = true;
    for (uint64_t done = 0; succeeded && done < tar->held_size; done += BUFFER_SIZE) {
        size_t size = tar->held_size - done < BUFFER_SIZE ? (size_t)(tar->held_size - done) : BUFFER_SIZE;
        if (read_some_at(fileno(tar->held), tar->read_back, size, done) != (ssize_t)size) {
            tar->holding_error = EIO;
            return false;
        }
        if (reach != NO_BRIDGE && done == 0) {
            put_bridge(tar, tar->read_back, tar->held_from,
                       reach == PAST_THE_END ? tar->held_size + BLOCK_SIZE : tar->held_size - BLOCK_SIZE);
        }
        succeeded = pass_on(tar, tar->read_back, size);
    }
    fclose(tar->held);
    tar->held = NULL;
    return succeeded;
}

/* Without room to hold blocks back, the content is still salvaged. */
static void give_up(tar_bridge *tar) {
    tar->holding_error = errno;
    tar->is_active = false;
}

static bool forward(tar_bridge *tar, const uint8_t *bytes, size_t size) {
    if (tar->held && write_all(fileno(tar->held), bytes, size)) {
        tar->held_size += size;
        return true;
    }
    if (tar->held) {
        give_up(tar);
    }
    return (!tar->held || release(tar, NO_BRIDGE)) && pass_on(tar, bytes, size);
}

static void start_holding(tar_bridge *tar) {
    tar->held = tmpfile();
    tar->held_from = tar->offset;
    tar->held_size = 0;
    tar->holds_a_loss = tar->offset < tar->loss_end;
    if (!tar->held) {
        give_up(tar);
    }
}

static bool follows_a_member(const tar_bridge *tar, uint64_t offset) {
    return tar->member_end > 0 && offset == tar->member_end;
}

/* Looks at a block that lies outside every known member. All before it has been forwarded. */
static bool examine(tar_bridge *tar, const uint8_t *block) {
    if (is_header(block)) {
        uint64_t data_size = number_in(block + SIZE_AT, SIZE_WIDTH);
        tar->member_end = tar->offset + BLOCK_SIZE + (data_size + BLOCK_SIZE - 1) / BLOCK_SIZE * BLOCK_SIZE;
        /* Intact zeros before a header ended a tar within a member whose header was lost. */
        return !tar->held || release(tar, TO_THE_NEXT_HEADER);
    }
    bool is_lost = tar->offset < tar->loss_end;
    if (!tar->held) {
        if (is_lost || (tar->has_loss && follows_a_member(tar, tar->offset) && is_zeros(block, BLOCK_SIZE))) {
            start_holding(tar);
        } else if (tar->member_end == 0) {
            tar->is_active = false;
        }
        return true;
    }
    tar->holds_a_loss |= is_lost;
    if (!follows_a_member(tar, tar->held_from) && tar->held_size >= SEARCH_SIZE_MAX) {
        tar->is_active = false;
    }
    return (tar->is_active && (tar->holds_a_loss || is_zeros(block, BLOCK_SIZE))) || release(tar, NO_BRIDGE);
}

static bool take_blocks(tar_bridge *tar, size_t size) {
    size_t forwarded = 0;
    for (size_t at = 0; at < size && tar->is_active; at += BLOCK_SIZE, tar->offset += BLOCK_SIZE) {
        if (tar->offset >= tar->member_end) {
            if (!forward(tar, tar->blocks + forwarded, at - forwarded) ||
                (tar->is_active && !examine(tar, tar->blocks + at))) {
                return false;
            }
            forwarded = at;
        }
    }
    return forward(tar, tar->blocks + forwarded, size - forwarded);
}

bool tar_write(tar_bridge *tar, const void *src, size_t size) {
    for (const uint8_t *bytes = src; size > 0;) {
        size_t taken = size < BUFFER_SIZE - tar->waiting ? size : BUFFER_SIZE - tar->waiting;
        memcpy(tar->blocks + tar->waiting, bytes, taken);
        size_t filled = tar->waiting + taken;
        tar->waiting = tar->is_active ? filled % BLOCK_SIZE : 0;
        if (!take_blocks(tar, filled - tar->waiting)) {
            return false;
        }
        memmove(tar->blocks, tar->blocks + filled - tar->waiting, tar->waiting);
        bytes += taken;
        size -= taken;
    }
    return true;
}

/* Where no header was lost, tar would not notice a loss within a member or after the last whole one. So a
 * bridge then takes the place of the zeros that end the tar. */
bool tar_finish(tar_bridge *tar) {
    if (tar->held) {
        bool bridges = follows_a_member(tar, tar->held_from) && (tar->holds_a_loss || tar->bridges == 0);
        return release(tar, bridges ? PAST_THE_END : NO_BRIDGE) && pass_on(tar, tar->blocks, tar->waiting);
    }
    if (tar->is_active && tar->has_loss && follows_a_member(tar, tar->offset)) {
        put_bridge(tar, tar->blocks, tar->offset, BLOCK_SIZE);
        tar->waiting = BLOCK_SIZE;
    }
    return pass_on(tar, tar->blocks, tar->waiting);
}

void tar_note_loss(tar_bridge *tar, uint64_t end) {
    tar->has_loss = true;
    tar->loss_end = end;
}

void tar_report(const tar_bridge *tar, const char *name) {
    if (tar->holding_error != 0) {
        report(name, "cannot use a temporary file: %s; tar may need --ignore-zeros to read the output",
               strerror(tar->holding_error));
    }
    if (tar->bridges > 0) {
        report(name, "marked the loss for tar with %" PRIu64 " header%s at offset %" PRIu64, tar->bridges,
               tar->bridges == 1 ? "" : "s, the first", tar->first_bridge);
    }
}

tar_bridge *tar_create(const hfl_sink *sink, bool is_wanted) {
    tar_bridge *tar = calloc(1, sizeof *tar);
    if (tar) {
        tar->sink = sink;
        tar->is_active = is_wanted;
    }
    return tar;
}

void tar_free(tar_bridge *tar) {
    if (tar->held) {
        fclose(tar->held);
    }
    free(tar);
}
