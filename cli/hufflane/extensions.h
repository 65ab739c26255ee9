/* Shows what each system offers beyond POSIX. Include it before any other header. */
#ifndef CLI_HUFFLANE_EXTENSIONS_H
#define CLI_HUFFLANE_EXTENSIONS_H

/* macOS and the BSDs hide their extensions while this is set. */
#undef _POSIX_C_SOURCE

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#ifdef __APPLE__
#define st_atim st_atimespec
#define st_ctim st_ctimespec
#define st_mtim st_mtimespec
#endif

#endif
