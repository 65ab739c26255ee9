#include "common/report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/escape.h"

static const char *program = "";

void report_as(const char *program_name) {
    program = program_name;
    /* Whole lines keep the messages of parallel jobs apart. */
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
}

__attribute__((format(printf, 2, 0))) static void print_message(const char *subject, const char *format,
                                                                va_list arguments) {
    fprintf(stderr, "%s: ", program);
    if (subject) {
        print_escaped(stderr, subject, strlen(subject));
        fputs(": ", stderr);
    }
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

bool report(const char *subject, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message(subject, format, arguments);
    va_end(arguments);
    return false;
}

bool report_errno(const char *subject, const char *action) {
    return report(subject, "%s: %s", action, strerror(errno));
}

bool report_usage(const char *subject, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message(subject, format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try '%s --help'.\n", program);
    return false;
}

bool close_standard_output(void) {
    bool failed_earlier = ferror(stdout) != 0;
    /* Once everything is flushed, EBADF only means that the program was started without standard output. */
    if (fflush(stdout) != 0 || (fclose(stdout) != 0 && errno != EBADF)) {
        return report_errno("standard output", "cannot write");
    }
    return !failed_earlier || report("standard output", "cannot write");
}
