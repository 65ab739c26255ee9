/* Messages and exit codes. */
#ifndef CLI_COMMON_REPORT_H
#define CLI_COMMON_REPORT_H

#include <stdbool.h>

/* Beside EXIT_SUCCESS and EXIT_FAILURE. */
#define EXIT_USAGE 2

/* Call first in main. */
void report_as(const char *program_name);

/* Prints "program: subject: message" on standard error. The subject, usually a file name, is escaped and may
 * be NULL; the message is printed as it is. Returns false, so that a function can fail in one statement. */
bool report(const char *subject, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Reports "subject: action: " and the meaning of errno. */
bool report_errno(const char *subject, const char *action);

/* Reports as above and points to --help. */
bool report_usage(const char *subject, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Call last in main: reports a failure to write or close standard output. */
bool close_standard_output(void);

#endif
