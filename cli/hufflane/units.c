#include "hufflane/units.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#define DURATION_MAX (9999 * 3600)

__attribute__((format(printf, 1, 2))) static short_text formatted(const char *format, ...) {
    short_text result;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

short_text format_size(uint64_t bytes) {
    if (bytes < 1024) {
        return formatted("%u B", (unsigned)bytes);
    }
    const char *prefix = "KMGTPE";
    double amount = (double)bytes / 1024;
    for (; amount >= 1024; prefix++) {
        amount /= 1024;
    }
    return formatted("%.1f %ciB", amount, *prefix);
}

short_text format_size_for_flag(uint64_t bytes) {
    static const char *const units[] = {"", "K", "M", "G", "T", NULL};
    size_t unit = 0;
    for (; bytes % 1024 == 0 && units[unit + 1]; unit++) {
        bytes /= 1024;
    }
    return formatted("%" PRIu64 "%s", bytes, units[unit]);
}

short_text format_speed(uint64_t bytes, double seconds) {
    return seconds > 0 ? formatted("%.1f MB/s", (double)bytes / seconds / 1e6) : formatted("-");
}

short_text format_percent(uint64_t part, uint64_t whole) {
    return whole > 0 ? formatted("%.1f%%", 100.0 * (double)part / (double)whole) : formatted("-");
}

short_text format_duration(double seconds) {
    unsigned whole = seconds < DURATION_MAX ? (unsigned)seconds + 1 : DURATION_MAX;
    return whole < 3600 ? formatted("%u:%02u", whole / 60, whole % 60)
                        : formatted("%u:%02u:%02u", whole / 3600, whole / 60 % 60, whole % 60);
}
