#include "hufflane.h"

#define QUOTED(text) #text
#define DOTTED(major, minor, patch) QUOTED(major) "." QUOTED(minor) "." QUOTED(patch)

const char *hfl_version(void) {
    return DOTTED(HFL_VERSION_MAJOR, HFL_VERSION_MINOR, HFL_VERSION_PATCH);
}

const char *hfl_status_string(hfl_status status) {
    static const char *const phrases[] = {
        [HFL_OK] = "success",
        [HFL_ERROR_ARGUMENT] = "invalid argument",
        [HFL_ERROR_MEMORY] = "out of memory",
        [HFL_ERROR_DST_TOO_SMALL] = "output buffer is too small",
        [HFL_ERROR_OUTPUT_LIMIT] = "output would exceed the size limit",
        [HFL_ERROR_KERNEL_UNKNOWN] = "unknown kernel set",
        [HFL_ERROR_KERNEL_UNSUPPORTED] = "kernel set is not supported on this machine",
        [HFL_ERROR_FILTER_UNKNOWN] = "unknown filter",
        [HFL_ERROR_READ] = "read failed",
        [HFL_ERROR_WRITE] = "write failed",
        [HFL_ERROR_NOT_HUFFLANE] = "not in hufflane format",
        [HFL_ERROR_NEWER_VERSION] = "written by a newer version of hufflane",
        [HFL_ERROR_TRUNCATED] = "truncated: unexpected end of data",
        [HFL_ERROR_CORRUPT] = "corrupt data: invalid structure",
        [HFL_ERROR_CHECKSUM] = "corrupt data: checksum mismatch",
        [HFL_ERROR_CHUNK_ORDER] = "corrupt data: a chunk is missing, repeated or out of order",
        [HFL_ERROR_TRAILING_DATA] = "trailing garbage after the last frame",
        [HFL_ERROR_RANGE] = "range reaches past the end of the content",
        [HFL_ERROR_LENGTH_LIMIT] = "too many symbols for the code length limit",
        [HFL_ERROR_OVERFLOW] = "a number is too large to represent",
        [HFL_ERROR_NOT_PREFIX_FREE] = "code is not prefix-free",
        [HFL_ERROR_WINDOW_LIMIT] = "window is larger than the memory limit",
        [HFL_ERROR_REFERENCE_MISSING] = "a patch, which needs its reference",
        [HFL_ERROR_REFERENCE_WRONG] = "a patch on a different reference",
        [HFL_ERROR_SOURCE_LOST] = "repeats content that is lost",
    };
    return (size_t)status < sizeof phrases / sizeof *phrases ? phrases[status] : "unknown status";
}
