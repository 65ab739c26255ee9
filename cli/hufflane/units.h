/* Numbers as people read them. The text lives until the end of the statement that asks for it. */
#ifndef CLI_HUFFLANE_UNITS_H
#define CLI_HUFFLANE_UNITS_H

#include <stdint.h>

typedef struct {
    char text[32];
} short_text;

short_text format_size(uint64_t bytes);                   /* 512 B, 1.5 MiB */
short_text format_size_for_flag(uint64_t bytes);          /* 1000, 512M */
short_text format_speed(uint64_t bytes, double seconds);  /* 1234.5 MB/s */
short_text format_percent(uint64_t part, uint64_t whole); /* 57.3%, or - of nothing */
short_text format_duration(double seconds);               /* 0:07, 1:02:03 */

#endif
