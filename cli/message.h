/* Standard error, and the end of standard output. */
#ifndef CQP_CLI_MESSAGE_H
#define CQP_CLI_MESSAGE_H

#include "io/diagnostics.h"
#include "linalg/error.h"

/* One line on stderr as plain text (io/text.h), after "cqp: ". */
void message_print(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints what a reader reports as "PATH:LINE: message". Keeps the pointer. */
Diagnostics message_diagnostics(const char *path);

/* Says why an output failed, from errno for ERROR_OUTPUT, and returns the exit code. A closed pipe needs
 * no words, and gives the code of SIGPIPE. */
int message_output_failed(const char *path, Error error);

/* Flushes stdout. Returns `code` if all of it was written, else as message_output_failed. */
int message_finish_stdout(int code);

#endif
